#include "model/learning/local/weight_store.h"

#include <algorithm>
#include <cmath>

namespace neuristor {

void CellScale::read(const SpikingNetwork& network, std::span<const float> held_uA, Random noise,
                     std::span<float> read_uA) const {
  if (read_noise_ == 0) {
    std::ranges::copy(held_uA, read_uA.begin());
    return;
  }
  const LogNormal error(read_noise_);
  for (const int synapse : network.wiring_order)
    read_uA[synapse] = uA(uS(held_uA[synapse]) * error(noise));
}

WeightStore::WeightStore(const SpikingNetwork& network, const std::optional<TileSettings>& tiles)
    : network_(network),
      tiles_(tiles),
      lowest_uA_(static_cast<float>(network.settings.weights.range_uA[0])),
      highest_uA_(static_cast<float>(network.settings.weights.range_uA[1])),
      read_uA_(network.cells.size()) {
  const std::vector<double>& initial_uA = network.settings.weights.initial_uA;
  Random random(network.seed, StreamId::kInitialWeights);
  for (const int synapse : network.wiring_order) {
    read_uA_[synapse] =
        static_cast<float>(std::lerp(initial_uA[0], initial_uA[1], random.uniform()));
  }
  if (!tiles && !network.settings.weights.bounds_ideal) {
    lowest_uA_ = -INFINITY;
    highest_uA_ = INFINITY;
  }
  held_uA_ = read_uA_;
  if (!tiles) return;
  make_arrays();
  read_cells();
}

WeightStore::Place WeightStore::place_of(int synapse) const {
  const WeightSettings& settings = network_.settings.weights;
  const auto [line, column] = std::div(network_.cells[synapse], settings.array_columns);
  return {line / settings.array_rows, line % settings.array_rows, column};
}

const Cell& WeightStore::cell_of(int synapse) const {
  const auto [array, row, column] = place_of(synapse);
  return arrays_[array](row, column);
}

// The cells are made at their initial weights. Those that hold none matter only as a load.
void WeightStore::make_arrays() {
  const WeightSettings& settings = network_.settings.weights;
  device_ = make_device(tiles_->device, tiles_->range());
  kind_.emplace(*device_, tiles_->device.imperfections, tiles_->range());
  scale_.emplace(settings, *tiles_);
  const auto unused_uS = static_cast<float>(scale_->uS(settings.initial_uA[0]));
  std::vector<Eigen::MatrixXf> initial_uS;
  for (int synapse = 0; synapse < std::ssize(read_uA_); ++synapse) {
    const auto [array, row, column] = place_of(synapse);
    while (array >= std::ssize(initial_uS)) {
      initial_uS.emplace_back(
          Eigen::MatrixXf::Constant(settings.array_rows, settings.array_columns, unused_uS));
    }
    initial_uS[array](row, column) = static_cast<float>(scale_->uS(read_uA_[synapse]));
  }
  for (const Eigen::MatrixXf& cells_uS : initial_uS) {
    const CellId id{network_.seed, static_cast<std::uint64_t>(tiles_->chip), arrays_.size()};
    arrays_.emplace_back(*kind_, id, cells_uS);
  }
  changes_uA_.resize(read_uA_.size());
  counts_.cells.cells = std::ssize(read_uA_);
}

void WeightStore::read_cells() {
  for (int synapse = 0; synapse < std::ssize(held_uA_); ++synapse) {
    held_uA_[synapse] = scale_->uA(cell_of(synapse).conductance_uS());
  }
  scale_->read(network_, held_uA_,
               {network_.seed,
                StreamId::kTrainingNoise,
                {static_cast<std::uint64_t>(tiles_->chip), reads_++}},
               read_uA_);
}

// Returns false if the cell needed no pulse.
bool WeightStore::write_cell(int synapse) {
  const auto [array, row, column] = place_of(synapse);
  const float target_uA =
      std::clamp(read_uA_[synapse] + changes_uA_[synapse], lowest_uA_, highest_uA_);
  const double target_uS = device_->nearest_state_uS(scale_->uS(target_uA));
  // The reading that set the target judges it too. A new one's noise would let small changes in.
  if (is_within(scale_->uS(read_uA_[synapse]), target_uS, tiles_->programming.tolerance))
    return false;
  const std::int64_t pulses_before = counts_.cells.pulses;
  arrays_[array].write_verify(row, column, target_uS, tiles_->programming, counts_.cells, true);
  return counts_.cells.pulses > pulses_before;
}

void WeightStore::write() {
  std::vector<char> is_updated(network_.neuron_count());
  for (int synapse = 0; synapse < std::ssize(read_uA_); ++synapse) {
    const float change_uA = tiles_ ? changes_uA_[synapse] : read_uA_[synapse] - held_uA_[synapse];
    if (change_uA == 0) continue;
    if (!std::isfinite(change_uA))
      throw Error("a weight's change overflowed; lower the rule's rate");
    is_updated[network_.synapses[synapse].post] = 1;
    if (!tiles_ || write_cell(synapse)) ++counts_.changed_weights;
  }
  counts_.neuron_updates += std::ranges::count(is_updated, 1);
  std::ranges::fill(changes_uA_, 0);
  if (tiles_) {
    read_cells();
  } else {
    held_uA_ = read_uA_;
  }
}

std::vector<float> WeightStore::final_uA() const {
  std::vector<float> weights_uA = read_uA_;
  for (int synapse = 0; tiles_ && synapse < std::ssize(weights_uA); ++synapse) {
    weights_uA[synapse] = scale_->uA(cell_of(synapse).aged_uS());
  }
  return weights_uA;
}

}  // namespace neuristor
