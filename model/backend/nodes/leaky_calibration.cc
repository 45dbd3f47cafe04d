#include "model/backend/nodes/leaky_calibration.h"

#include <algorithm>
#include <cmath>

#include "model/base/parallel.h"
#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {
namespace {

// For samples that go further than those at hand.
constexpr double kHeadroom = 1.25;

struct Peaks {
  Eigen::ArrayXd outputs;     // Of each population.
  Eigen::ArrayXd block_sums;  // Of each layer, over one tile's rows.
};

// Counts keep their precision in a wider range, since each is a whole number of codes.
OutputRange range_of_inputs(const Dataset& samples) {
  OutputRange range{0, true};
  for (int sample = 0; sample < samples.size(); ++sample) {
    for (const float value : samples.inputs(sample)) {
      range.peak = std::max<double>(range.peak, std::abs(value));
      range.is_whole = range.is_whole && value == std::floor(value);
    }
  }
  constexpr double kLargestRoomyCount = 16;
  if (range.is_whole && range.peak > 1 && range.peak <= kLargestRoomyCount) range.peak *= 2;
  if (range.peak == 0) range.peak = 1;
  return range;
}

void note_read(const LayerWiring& wiring, const HeldWeights& held, int tile_rows,
               std::span<const SparseEntry> rows, Peaks& peaks, int layer) {
  auto feed = wiring.feeds.begin();
  for (int end = feed->rows(); const auto [row, value] : rows) {
    while (row >= end) end += (++feed)->rows();
    peaks.outputs[feed->source] =
        std::max<double>(peaks.outputs[feed->source], std::abs(value / feed->gain));
  }
  const Eigen::MatrixXf& weights = held.weights[layer];
  SparseVector room;
  rows = bent(rows, bend_of(held.bends, layer), room);
  Eigen::ArrayXf sums(weights.rows());
  while (!rows.empty()) {
    const int block_end = ((rows.front().index / tile_rows) + 1) * tile_rows;
    const auto next = std::ranges::lower_bound(rows, block_end, {}, &SparseEntry::index);
    multiply_sparse(view(weights), {rows.begin(), next}, {sums.data(), sums.data() + sums.size()});
    peaks.block_sums[layer] = std::max<double>(peaks.block_sums[layer], sums.abs().maxCoeff());
    rows = {next, rows.end()};
  }
}

Peaks peaks_on(const LeakyNetwork& network, const MappedNetwork& chip, const Dataset& samples,
               int threads) {
  const HeldWeights held = chip.held_weights();
  constexpr double kMostUpdates = 5e7;
  const double steps = static_cast<double>(samples.inputs(0).size()) / network.inputs;
  double updates = 0;
  for (const LayerWiring& layer : network.wiring)
    updates += steps * layer.neurons.size() * samples.size();
  const auto stride =
      static_cast<int>(std::min<double>(std::ceil(updates / kMostUpdates), samples.size()));

  const auto layers = std::ssize(network.layers);
  std::vector<Peaks> by_worker(threads,
                               {Eigen::ArrayXd::Zero(layers + 1), Eigen::ArrayXd::Zero(layers)});
  parallel_for(parts_of(samples.size(), stride), threads, [&](int task, int worker) {
    const Observer observer{.on_read = [&](int layer, std::span<const SparseEntry> rows) {
      note_read(network.wiring[layer], held, chip.layers[layer].tiles.size.rows, rows,
                by_worker[worker], layer);
    }};
    static_cast<void>(LeakySimulator(network, held).run(samples, task * stride, 1, observer));
  });
  Peaks all = by_worker[0];
  for (const Peaks& peaks : by_worker)
    all = {all.outputs.max(peaks.outputs), all.block_sums.max(peaks.block_sums)};
  return all;
}

}  // namespace

void calibrate_ranges(const LeakyNetwork& network, MappedNetwork& chip, const Dataset& samples,
                      std::optional<double> stated_input_range, int threads) {
  const Peaks peaks = peaks_on(network, chip, samples, threads);
  chip.output_ranges = {stated_input_range ? OutputRange{*stated_input_range}
                                           : range_of_inputs(samples)};
  for (const LeakyLayer& layer : network.layers) {
    const double peak = peaks.outputs[std::ssize(chip.output_ranges)];
    chip.output_ranges.push_back({layer.step.spikes() || peak == 0 ? 1 : kHeadroom * peak});
  }
  for (int index = 0; MappedLayer& layer : chip.layers) {
    double largest_row = 0;
    for (const Feed& feed : network.wiring[index].feeds)
      largest_row = std::max(largest_row, chip.output_ranges[feed.source].peak * feed.gain);
    // An ADC that met nothing keeps the range that it had.
    const double sum = peaks.block_sums[index++];
    const double block_range = sum > 0 ? kHeadroom * sum : layer.adc_range_uA / layer.column_uA();
    layer.row_mV_per_input = layer.dac_range_mV / largest_row;
    layer.adc_range_uA = block_range * layer.column_uA();
  }
}

}  // namespace neuristor
