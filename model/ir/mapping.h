// A network on programmed tiles.
#pragma once

#include <cstdint>
#include <vector>

#include "model/crossbar/tiled_matrix.h"
#include "model/data/dataset.h"
#include "model/backend/lanes/network.h"

namespace neuristor {

struct MappedLayer {
  TiledMatrix tiles;
  double row_mV_per_input = 0;  // 1 where the inputs are membrane voltages.
  double dac_range_mV = 0;
  double adc_range_uA = 0;
};

struct MappedNetwork {
  NetworkConfig circuit;
  std::vector<MappedLayer> layers;
  NoiseSource noise{};

  [[nodiscard]] int tile_count() const;
  [[nodiscard]] WriteReport writes() const;

  // The gain from a column pair's current to the neuron's.
  [[nodiscard]] double column_gain(int layer) const;

  // The fully analog chip, with no converters, is the network whose weights the tiles really hold.
  [[nodiscard]] Network analog_network() const;
};

// Gives one layer of the network the weights that the tiles really hold, and their noise.
void hold_weights(const TiledMatrix& tiles, int layer, Network& network);

// Programs the tiles, and sets each converter's range to the largest value that it meets on the
// calibration images, which should be training data.
[[nodiscard]] MappedNetwork map_to_chip(const Network& network, const TileSettings& settings,
                               const Dataset& calibration, int threads, std::uint64_t seed = 0);

}  // namespace neuristor
