// A network on programmed tiles.
#pragma once

#include <cstdint>
#include <vector>

#include "model/ir/engine.h"
#include "model/ir/network_graph.h"

namespace neuristor {

struct MappedLayer {
  TiledMatrix tiles;
  double row_mV_per_input = 0;  // 1 where the inputs are membrane voltages.
  double dac_range_mV = 0;
  double adc_range_uA = 0;

  // The column current for a 1 in the product of the weights and the inputs.
  [[nodiscard]] double column_uA() const { return tiles.uS_per_weight * row_mV_per_input * 1e-3; }
};

// The largest magnitude that a population's codes must hold, in the unit of its outputs.
struct OutputRange {
  double peak = 0;
  bool is_whole = false;  // Its values are whole numbers, so 1 should be a whole number of codes.
};

struct MappedNetwork {
  std::vector<MappedLayer> layers{};
  NoiseSource noise{};
  Weights digital{};  // What follows the matrices in the weights, and is on no tile.
  // For each population. Without these, each has the range of the DACs of the first layer it feeds.
  std::vector<OutputRange> output_ranges{};

  [[nodiscard]] int tile_count() const;
  [[nodiscard]] WriteReport writes() const;
  // The fully analog chip, with no converters, is the network with these weights.
  [[nodiscard]] HeldWeights held_weights() const;
};

// The algorithm that suits a graph's shape, in float.
class Kernel {
 public:
  virtual ~Kernel() = default;

  // Given a chip, they read its tiles in place of the weights. They borrow the kernel and both.
  [[nodiscard]] virtual EngineFactory engines(const Weights& weights,
                                              const MappedNetwork* chip) const = 0;
  // For a graph whose ranges are calibrated: sets each to the peak that it meets on the samples.
  virtual void calibrate(MappedNetwork& /*chip*/, const Dataset& /*samples*/,
                         int /*threads*/) const {}
};

// Programs the tiles, and sets the converters' ranges. `calibration` should be training data.
[[nodiscard]] MappedNetwork map(const NetworkGraph& graph, const Weights& weights,
                                const TileSettings& settings, const Dataset& calibration,
                                int threads = 1, std::uint64_t seed = 0);

// The conductances that map() writes that layer's cells towards.
[[nodiscard]] TiledMatrix targets_of(const NetworkGraph& graph, const Weights& weights,
                                     std::size_t layer, const TileSettings& settings, int threads,
                                     std::uint64_t seed);

}  // namespace neuristor
