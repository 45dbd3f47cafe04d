#include "model/ir/wiring.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/base/core_spec.h"
#include "model/base/error.h"

namespace neuristor {

Feed Feed::dense(int source, Grid outputs, int delay_steps) {
  if (outputs.plane() == 1) outputs = {1, 1, outputs.channels};
  return {source, delay_steps, outputs, {outputs.height}, {outputs.width}};
}

int Feed::largest_axis_value() const {
  return std::max(
      {grid.height - 1, down.taps - 1, down.stride, down.padding, across.stride, across.padding});
}

void Feed::spread(const SparseVector& values, Grid target, int first_row,
                  std::span<SparseVector> rows_by_position) const {
  if (target.plane() == 1 && takes_all()) {
    SparseVector& rows = rows_by_position[0];
    auto row = rows.insert(rows.end(), values.begin(), values.end());
    for (; first_row != 0 && row != rows.end(); ++row) row->index += first_row;
    return;
  }
  const auto first_to_see = [](const KernelAxis& axis, int place) {
    return std::max(0, place + axis.padding - axis.taps + axis.stride) / axis.stride;
  };
  const auto last_to_see = [](const KernelAxis& axis, int place, int positions) {
    return std::min(positions - 1, (place + axis.padding) / axis.stride);
  };
  for (const auto [index, value] : values) {
    const int x = index % grid.width;
    const int y = index / grid.width % grid.height;
    const int channel = index / grid.plane();
    const int first_across = first_to_see(across, x);
    const int last_across = last_to_see(across, x, target.width);
    for (int line = first_to_see(down, y); line <= last_to_see(down, y, target.height); ++line) {
      const int kernel_line = (channel * down.taps) + y + down.padding - (line * down.stride);
      const int row = first_row + (kernel_line * across.taps) + x + across.padding;
      for (int place = first_across; place <= last_across; ++place) {
        rows_by_position[(line * target.width) + place].push_back(
            {row - (place * across.stride), value});
      }
    }
  }
}

int LayerWiring::rows() const {
  int count = 0;
  for (const Feed& feed : feeds) count += feed.rows();
  return count;
}

bool LayerWiring::has_neurons_as_source() const {
  return std::ranges::any_of(feeds, [](const Feed& feed) { return feed.source > 0; });
}

void LayerWiring::gather_outputs(std::span<const double> values, bool rounds,
                                 SparseVector& outputs) const {
  if (pool == 1) {
    gather_above(values, 0, outputs);
    return;
  }
  outputs.clear();
  const int width = neurons.width;
  for (int line = 0, output = 0; line < neurons.channels * neurons.height; line += pool) {
    for (int x = 0; x < width; x += pool, ++output) {
      const double* corner = &values[(line * width) + x];
      double sum = 0;
      double highest = *corner;
      for (int y = 0; y < pool; ++y, corner += width) {
        for (const double value : std::span(corner, pool)) {
          sum += value;
          highest = std::max(highest, value);
        }
      }
      const double mean = sum / (pool * pool);
      const double average = rounds ? std::floor(mean + 0.5) : mean;
      const auto result = static_cast<float>(pooling == Pooling::kMax ? highest : average);
      if (result != 0) outputs.push_back({output, result});
    }
  }
}

bool is_chain(std::span<const LayerWiring> layers) {
  return std::ranges::all_of(layers, [&](const LayerWiring& layer) {
    const Feed& first = layer.feeds.front();
    return layer.feeds.size() == 1 && first.source == &layer - layers.data() &&
           first.delay_steps == 0;
  });
}

std::vector<int> steps_kept(std::span<const LayerWiring> layers) {
  std::vector<int> steps(layers.size() + 1);
  for (const LayerWiring& layer : layers) {
    for (const Feed& feed : layer.feeds)
      steps[feed.source] = std::max(steps[feed.source], feed.delay_steps + 1);
  }
  return steps;
}

std::string router_obstacle(std::span<const LayerWiring> layers) {
  int feeds = 0;
  int side = 0;
  for (const LayerWiring& layer : layers) {
    feeds += static_cast<int>(layer.feeds.size());
    side = std::max({side, layer.neurons.height, layer.neurons.width});
    for (const Feed& feed : layer.feeds) side = std::max(side, feed.largest_axis_value() + 1);
  }
  const int delay = std::ranges::max(steps_kept(layers)) - 1;
  for (const auto& [count, most, what] :
       {std::tuple{static_cast<int>(layers.size()), (1 << spec::kMostRoutedLayerBits) - 1,
                   "layers"},
        {feeds, 1 << spec::kMostProjectionBits, "projections"},
        {delay, (1 << spec::kMostDelayBits) - 1, "steps of delay"},
        {side, 1 << spec::kMostGridBits, "places on a side of a map"}}) {
    if (count > most) {
      return fmt::format("the network has {} {}, and the core's router takes at most {}", count,
                         what, most);
    }
  }
  return "";
}

RecentOutputs::RecentOutputs(std::span<const LayerWiring> layers) {
  for (const int steps : steps_kept(layers)) rings_.emplace_back(steps);
}

void RecentOutputs::clear() {
  for (std::vector<SparseVector>& ring : rings_) {
    for (SparseVector& outputs : ring) outputs.clear();
  }
}

void RecentOutputs::gather(const LayerWiring& layer, int step,
                           std::vector<SparseVector>& rows_by_position) {
  rows_by_position.resize(layer.positions());
  for (SparseVector& rows : rows_by_position) rows.clear();
  for (int first_row = 0; const Feed& feed : layer.feeds) {
    if (step >= feed.delay_steps) {
      feed.spread(at(feed.source, step - feed.delay_steps), layer.neurons, first_row,
                  rows_by_position);
    }
    first_row += feed.rows();
  }
}

}  // namespace neuristor
