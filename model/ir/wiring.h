// What reaches the rows of each layer's matrix, in any network that the core runs.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/simd/sparse_products.h"

namespace neuristor {

enum class Pooling : std::uint8_t { kAverage, kMax };

// Values in the order [channel][y][x].
struct Grid {
  int channels = 0;
  int height = 1;
  int width = 1;

  [[nodiscard]] int plane() const { return height * width; }
  [[nodiscard]] int size() const { return channels * plane(); }
  bool operator==(const Grid&) const = default;
};

// How a kernel moves along one axis.
struct KernelAxis {
  int taps = 1;
  int stride = 1;
  int padding = 0;  // Zeros before the values. As many as are needed come after them.

  bool operator==(const KernelAxis&) const = default;
};

// One source's part of a matrix's rows, which are [channel][y][x] of the kernel. A dense
// projection is a kernel as large as its source.
struct Feed {
  int source = 0;  // A population: 0 is the inputs, and l + 1 is layer l.
  int delay_steps = 0;
  Grid grid;  // The source's outputs, after any pooling.
  KernelAxis down{};
  KernelAxis across{};
  float gain = 1;  // A row carries the source's output times this.

  // Of a source with one position, the grid is one line, which the core fetches fastest.
  [[nodiscard]] static Feed dense(int source, Grid outputs, int delay_steps = 0);

  [[nodiscard]] int rows() const { return grid.channels * down.taps * across.taps; }
  [[nodiscard]] bool takes_all() const {
    return down.taps == grid.height && across.taps == grid.width && down.padding == 0 &&
           across.padding == 0;
  }
  // The largest of the values that the core keeps in a register for one axis of a grid.
  [[nodiscard]] int largest_axis_value() const;
  // Appends what its rows, from `first_row` on, carry at each position of `target`.
  void spread(const SparseVector& values, Grid target, int first_row,
              std::span<SparseVector> rows_by_position) const;
};

// A layer's matrix has its feeds' rows one below another, so their currents add up on its columns.
struct LayerWiring {
  Grid neurons;  // Its channels are the matrix's columns.
  std::vector<Feed> feeds;
  int pool = 1;  // The side of the squares of neurons that each make one output.
  Pooling pooling = Pooling::kAverage;

  [[nodiscard]] int columns() const { return neurons.channels; }
  [[nodiscard]] int positions() const { return neurons.plane(); }
  [[nodiscard]] int rows() const;
  [[nodiscard]] Grid outputs() const {
    return {neurons.channels, neurons.height / pool, neurons.width / pool};
  }
  // False if only the inputs feed it, so that it has nothing to read between injections.
  [[nodiscard]] bool has_neurons_as_source() const;
  // The outputs that are not 0. With `rounds`, an average goes to the nearest integer, ties up.
  void gather_outputs(std::span<const double> values, bool rounds, SparseVector& outputs) const;
};

// True if each layer has one feed, from the population before it in the same step.
[[nodiscard]] bool is_chain(std::span<const LayerWiring> layers);

// For each population, the steps whose outputs are needed at once. It is 0 for one that feeds none.
[[nodiscard]] std::vector<int> steps_kept(std::span<const LayerWiring> layers);

// Empty unless the layers are beyond every router that the core can have.
[[nodiscard]] std::string router_obstacle(std::span<const LayerWiring> layers);

// Each population's outputs of its last steps, and the rows that follow from them.
class RecentOutputs {
 public:
  explicit RecentOutputs(std::span<const LayerWiring> layers);

  // Before step 0, every output is 0.
  void clear();
  [[nodiscard]] bool is_needed(int population) const { return !rings_[population].empty(); }
  // To be filled for each step of a population that is needed.
  [[nodiscard]] SparseVector& at(int population, int step) {
    return rings_[population][step % rings_[population].size()];
  }
  void gather(const LayerWiring& layer, int step, std::vector<SparseVector>& rows_by_position);

 private:
  std::vector<std::vector<SparseVector>> rings_;
};

}  // namespace neuristor
