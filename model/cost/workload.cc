#include "model/cost/workload.h"

#include <cmath>
#include <numeric>

namespace neuristor {
namespace {

// Counts the operations of one matrix, projection by projection.
class OperationCounter {
 public:
  OperationCounter(const NetworkGraph& graph, int matrix, const Eigen::MatrixXf& weights)
      : weights_by_row_((weights.array() != 0).colwise().count()),
        positions_(graph.matrices[matrix].positions) {
    if (graph.wiring.empty()) {
      parts_.push_back({static_cast<int>(weights.cols())});
      dense_in_step_ = static_cast<double>(weights.size()) * positions_;
      return;
    }
    const LayerWiring& wiring = graph.wiring[matrix];
    for (int end_row = 0; const Feed& feed : wiring.feeds) {
      parts_.push_back({end_row += feed.rows(), carries_spikes(graph, feed)});
      dense_in_step_ += taps_outside_padding(feed, wiring.neurons) * wiring.columns();
    }
  }

  void read(std::span<const SparseEntry> rows, Workload& total) {
    for (auto part = parts_.begin(); const auto [row, value] : rows) {
      while (row >= part->end_row) ++part;
      part->operations += static_cast<double>(weights_by_row_[row]);
      part->multiplies = part->multiplies || (!part->has_spikes && std::abs(value) != 1);
    }
    if (++reads_ % positions_ != 0) return;
    total.dense_operations += dense_in_step_;
    for (Part& part : parts_) {
      (std::exchange(part.multiplies, false) ? total.effective_multiply_accumulates
                                             : total.effective_accumulates) +=
          std::exchange(part.operations, 0);
    }
  }

 private:
  struct Part {
    int end_row;
    bool has_spikes = false;
    double operations = 0;  // Like the next, of the step under way.
    bool multiplies = false;
  };

  // The spikes of threshold neurons reach the rows as traces.
  static bool carries_spikes(const NetworkGraph& graph, const Feed& feed) {
    if (feed.source == 0) return false;
    const Population& source = graph.layers[feed.source - 1];
    const LayerWiring& wiring = graph.wiring[feed.source - 1];
    return source.gives_spikes && source.model != "threshold" &&
           (wiring.pool == 1 || wiring.pooling == Pooling::kMax);
  }

  static double taps_outside_padding(const Feed& feed, Grid target) {
    const auto on_axis = [](const KernelAxis& axis, int length, int positions) {
      double taps = 0;
      for (int first = -axis.padding; positions-- > 0; first += axis.stride)
        taps += std::max(0, std::min(first + axis.taps, length) - std::max(first, 0));
      return taps;
    };
    return feed.grid.channels * on_axis(feed.down, feed.grid.height, target.height) *
           on_axis(feed.across, feed.grid.width, target.width);
  }

  Eigen::ArrayX<Eigen::Index> weights_by_row_;  // That are not 0.
  int positions_;
  std::vector<Part> parts_;
  double dense_in_step_ = 0;
  std::int64_t reads_ = 0;
};

// Only on a chip does an imported graph run as the matrices that are counted here.
MappedNetwork flawless_chip(const NetworkGraph& graph, const Weights& weights) {
  const auto digital = weights.begin() + std::ssize(graph.matrices);
  MappedNetwork chip{.digital = {digital, weights.end()}};
  for (const Eigen::MatrixXf& matrix : std::span(weights.begin(), digital)) {
    TiledMatrix& tiles = chip.layers.emplace_back().tiles;
    tiles.uS_per_weight = 1;
    tiles.transfer_uS = matrix;
  }
  return chip;
}

}  // namespace

Workload count_workload(const NetworkGraph& graph, const Weights& weights, const Dataset& samples) {
  Workload total;
  std::vector<OperationCounter> counters;
  std::int64_t all_weights = 0;
  std::int64_t zero_weights = 0;
  for (int matrix = 0; matrix < std::ssize(graph.matrices); ++matrix) {
    counters.emplace_back(graph, matrix, weights[matrix]);
    all_weights += weights[matrix].size();
    zero_weights += (weights[matrix].array() == 0).count();
  }

  std::int64_t all_outputs = 0;
  std::int64_t zero_outputs = 0;
  Observer observer{
      .on_step =
          [&](int layer, int /*step*/, std::span<const NeuronState> states) {
            all_outputs += std::ssize(states);
            for (const NeuronState& state : states)
              zero_outputs += graph.layers[layer].output_of(state) == 0 ? 1 : 0;
          },
      .on_read = [&](int matrix,
                     std::span<const SparseEntry> rows) { counters[matrix].read(rows, total); }};
  for (const Population& layer : graph.layers) {
    std::vector<int>& all = observer.neurons.emplace_back(layer.size);
    std::iota(all.begin(), all.end(), 0);
  }
  const MappedNetwork chip = flawless_chip(graph, weights);
  static_cast<void>(
      run_samples(graph.kernel->engines(weights, &chip), samples, 1, ignore_progress, observer));

  const auto part_of = [](std::int64_t part, std::int64_t all) {
    return all > 0 ? static_cast<double>(part) / static_cast<double>(all) : 0;
  };
  total.footprint_bytes = std::int64_t{sizeof(float)} * (all_weights + graph.other_parameters);
  total.connection_sparsity = part_of(zero_weights, all_weights);
  total.activation_sparsity = part_of(zero_outputs, all_outputs);
  for (double* count : {&total.dense_operations, &total.effective_accumulates,
                        &total.effective_multiply_accumulates})
    *count /= samples.size();
  return total;
}

}  // namespace neuristor
