// The weights of a network's plastic synapses: ideal numbers, or cells.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "model/backend/spiking/spiking_network.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/learning/local/cell_bank.h"
#include "model/simd/scatter.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

struct WeightCounts {
  std::int64_t neuron_updates = 0;  // For each write, the neurons with a change in any synapse.
  std::int64_t changed_weights = 0;
  WriteReport cells;
};

class WeightStore {
 public:
  // Borrows the network. Without tiles the weights are ideal.
  WeightStore(const SpikingNetwork& network, const std::optional<TileSettings>& tiles,
              int solve_wires_every = 1);
  WeightStore(const WeightStore&) = delete;
  WeightStore& operator=(const WeightStore&) = delete;

  // What the network works with. Of cells, it is their last reading.
  [[nodiscard]] std::span<const float> read_uA() const { return read_uA_; }
  [[nodiscard]] std::span<const float> held_uA() const { return cells_ ? held_uA_ : read_uA_; }

  // An ideal weight changes at once. A cell's changes add up until write().
  void change(int synapse, float by_uA) {
    change_each(1, [=](std::size_t /*index*/) { return SparseEntry{synapse, by_uA}; });
  }
  // The same for many: `change_at` gives the synapse and the change for each index below `count`.
  template <typename ChangeAt>
  void change_each(std::size_t count, ChangeAt change_at) {
    if (cells_) {
      scatter(count, change_at, [changes_uA = changes_uA_.data()](SparseEntry change) {
        changes_uA[change.index] += change.value;
      });
      return;
    }
    scatter(count, change_at,
            [ideal_uA = read_uA_.data(), lowest_uA = lowest_uA_,
             highest_uA = highest_uA_](SparseEntry change) {
              float& weight_uA = ideal_uA[change.index];
              weight_uA = std::min(std::max(weight_uA + change.value, lowest_uA), highest_uA);
            });
  }

  // Takes each changed cell towards its reading plus its changes, and then reads them all again.
  void write();

  // The weights once the cells have drifted for their age.
  [[nodiscard]] std::vector<float> final_uA() const;
  [[nodiscard]] const WeightCounts& counts() const { return counts_; }

 private:
  void read_cells();

  const SpikingNetwork& network_;
  float lowest_uA_ = -INFINITY;  // Of ideal weights.
  float highest_uA_ = INFINITY;
  std::vector<float> read_uA_;
  std::vector<float> held_uA_;     // As the last write left them.
  std::vector<float> changes_uA_;  // Of cells.
  std::optional<CellScale> scale_;
  std::unique_ptr<CellBank> cells_;
  std::uint64_t chip_ = 0;
  std::uint64_t reads_ = 0;
  WeightCounts counts_;
};

}  // namespace neuristor
