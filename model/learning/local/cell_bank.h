// The cells that hold a network's plastic synapses.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/backend/spiking/spiking_network.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/device/cell.h"

namespace neuristor {

// Virtual arrays have one cell for each weight, and no wires. Wires and mitigations need real
// tiles.
[[nodiscard]] bool uses_tiles(const WeightSettings& weights, const TileSettings& tiles);

// The range of the weights, laid over the range of the conductances.
class CellScale {
 public:
  CellScale(const WeightSettings& weights, const TileSettings& tiles);

  // These two are for virtual arrays.
  [[nodiscard]] double uS(double weight_uA) const { return zero_uS_ + (weight_uA / uA_per_uS_); }
  [[nodiscard]] float uA(double cell_uS) const {
    return static_cast<float>((cell_uS - zero_uS_) * uA_per_uS_);
  }
  [[nodiscard]] bool has_pairs() const { return pairs_.has_value(); }

  // One noisy read of every weight.
  void read(const SpikingNetwork& network, std::span<const float> held_uA, Random noise,
            std::span<float> read_uA) const;

 private:
  double uA_per_uS_;
  double zero_uS_;
  double read_noise_;
  std::vector<double> read_noise_uS_;
  std::optional<TileSettings> pairs_;
};

class CellBank {
 public:
  CellBank(const CellBank&) = delete;
  CellBank& operator=(const CellBank&) = delete;
  virtual ~CellBank() = default;

  // Write-verify, towards the weight's last reading plus the change. It leaves a weight alone if
  // that reading is within the tolerance: a new one's noise would let small changes in.
  virtual void write(int synapse, float read_uA, float change_uA, WriteReport& report) = 0;
  // Gives every weight as the neurons get it, after the writes so far.
  virtual void hold(std::span<float> weights_uA) = 0;
  // The same, once the cells have drifted for their age.
  virtual void age(std::span<float> weights_uA) const = 0;

 protected:
  // Borrows the network.
  CellBank(const SpikingNetwork& network, const TileSettings& tiles)
      : network_(network),
        tiles_(tiles),
        device_(make_device(tiles.device, tiles.range())),
        kind_{*device_, tiles.device.imperfections, tiles.range()} {}

  [[nodiscard]] float in_range(float weight_uA) const {
    const std::vector<double>& range_uA = network_.settings.weights.range_uA;
    return std::clamp(weight_uA, static_cast<float>(range_uA[0]), static_cast<float>(range_uA[1]));
  }

  const SpikingNetwork& network_;
  TileSettings tiles_;
  std::unique_ptr<Device> device_;
  CellKind kind_;
};

// The cells are made at their first weights.
[[nodiscard]] std::unique_ptr<CellBank> virtual_arrays(const SpikingNetwork& network,
                                                       const TileSettings& tiles,
                                                       std::span<const float> first_uA);
// Each projection is programmed onto tiles, whose wires are solved again after every so many
// writes.
[[nodiscard]] std::unique_ptr<CellBank> synapse_tiles(const SpikingNetwork& network,
                                                      const TileSettings& tiles,
                                                      std::span<const float> first_uA,
                                                      int solve_wires_every);

}  // namespace neuristor
