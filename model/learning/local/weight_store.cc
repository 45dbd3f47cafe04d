#include "model/learning/local/weight_store.h"

#include <cmath>
#include <cstdint>

namespace neuristor {

WeightStore::WeightStore(const SpikingNetwork& network, const std::optional<TileSettings>& tiles,
                         int solve_wires_every)
    : network_(network), read_uA_(network.cells.size()) {
  const WeightSettings& settings = network.settings.weights;
  Random random(network.seed, StreamId::kInitialWeights);
  for (const int synapse : network.wiring_order) {
    read_uA_[synapse] = static_cast<float>(
        std::lerp(settings.initial_uA[0], settings.initial_uA[1], random.uniform()));
  }
  if (settings.bounds_ideal) {
    lowest_uA_ = static_cast<float>(settings.range_uA[0]);
    highest_uA_ = static_cast<float>(settings.range_uA[1]);
  }
  held_uA_ = read_uA_;
  if (!tiles) return;

  chip_ = tiles->chip;
  scale_.emplace(settings, *tiles);
  cells_ = scale_->has_pairs() ? synapse_tiles(network, *tiles, read_uA_, solve_wires_every)
                               : virtual_arrays(network, *tiles, read_uA_);
  changes_uA_.resize(read_uA_.size());
  counts_.cells.cells = std::ssize(read_uA_);
  read_cells();
}

void WeightStore::read_cells() {
  cells_->hold(held_uA_);
  scale_->read(network_, held_uA_, {network_.seed, StreamId::kTrainingNoise, {chip_, reads_++}},
               read_uA_);
}

void WeightStore::write() {
  std::vector<char> is_updated(network_.neuron_count());
  for (int synapse = 0; synapse < std::ssize(read_uA_); ++synapse) {
    const float change_uA = cells_ ? changes_uA_[synapse] : read_uA_[synapse] - held_uA_[synapse];
    if (change_uA == 0) continue;
    if (!std::isfinite(change_uA))
      throw Error("a weight's change overflowed; lower the rule's rate");
    is_updated[network_.synapses[synapse].post] = 1;
    const std::int64_t pulses_before = counts_.cells.pulses;
    if (cells_) cells_->write(synapse, read_uA_[synapse], change_uA, counts_.cells);
    if (!cells_ || counts_.cells.pulses > pulses_before) ++counts_.changed_weights;
  }
  counts_.neuron_updates += std::ranges::count(is_updated, 1);
  std::ranges::fill(changes_uA_, 0);
  if (cells_) {
    read_cells();
  } else {
    held_uA_ = read_uA_;
  }
}

std::vector<float> WeightStore::final_uA() const {
  std::vector<float> weights_uA = read_uA_;
  if (cells_) cells_->age(weights_uA);
  return weights_uA;
}

}  // namespace neuristor
