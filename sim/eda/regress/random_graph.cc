#include "sim/eda/regress/random_graph.h"

#include <algorithm>

#include "model/base/parallel.h"
#include "model/golden/router_layout.h"

namespace neuristor {
namespace {

class GraphDrawer {
 public:
  GraphDrawer(const CoreVariant& variant, Corner corner, RandomWords& random)
      : variant_(variant),
        random_(random),
        is_small_(corner == Corner::kLongRun || corner == Corner::kRaces),
        is_full_(corner == Corner::kFull) {}

  // Draws again until the graph fits the core.
  void draw() {
    do {
      const int most_layers = is_small_ ? 2 : std::min(7, (1 << variant_.projection_bits));
      layers_.assign(random_.between(1, std::min(most_layers, (1 << variant_.layer_bits) - 1)), {});
      inputs_ = draw_grid(variant_.row_bits, true);
      for (LayerWiring& layer : layers_) draw_neurons(layer);
      for (LayerWiring& layer : layers_) {
        for (int left = some_of(3); left > 0; --left) layer.feeds.push_back(draw_feed(layer));
      }
      layout_ = router_layout(inputs_.size(), layers_, variant_);
    } while (!fits());
  }

  // The neurons, the maps and the table each start anywhere, and the last two may wrap around.
  std::vector<RegisterWrite> describe(Registers& values) {
    values.last_layer = std::ssize(layers_) - 1;
    values.last_input = inputs_.size() - 1;
    const Word spare = (power_of_2(variant_.address_bits) - addresses()) / variant_.lanes();
    Word address = variant_.lanes() * (is_full_ ? spare : random_.between(0, spare));
    for (int index = 0; const LayerWiring& layer : layers_) {
      LayerRegisters& own = values.layers[index++];
      own.last_neuron = variant_.place_of(layer, layer.neurons.size() - 1);
      own.first_address = std::exchange(address, address + variant_.padded(layer));
      own.last_block = random_.one_in(2) ? 0 : random_.uniform(variant_.block_bits());
    }
    values.rule.last_class = random_.uniform(variant_.class_bits);
    values.always_reads = flag(layers_[0].has_neurons_as_source() || random_.one_in(2));
    const int group_bits = variant_.map_bits - variant_.lane_bits;
    const Word first_group = random_.uniform(group_bits);
    const Word first_index = random_.uniform(variant_.projection_bits);
    for (int index = 0; PopulationRegisters own : layout_.populations) {
      own.base = low_bits(own.base + first_group, group_bits);
      own.first_projection = low_bits(own.first_projection + first_index, variant_.projection_bits);
      if (variant_.grid_bits == 1) own.pool = random_.uniform(spec::kPoolShiftBits + 1);
      values.populations[index++] = own;
    }
    return projection_writes(layout_.projections, first_index);
  }

 private:
  // From 1 to `most`.
  int some_of(Word most) {
    return static_cast<int>(random_.mostly_small(std::min(most, is_small_ ? 3 : most) - 1)) + 1;
  }
  [[nodiscard]] Word most_on_axis() const { return power_of_2(variant_.grid_bits) - 1; }

  Grid draw_grid(int size_bits, bool may_have_positions) {
    Grid grid;
    if (may_have_positions && !random_.one_in(3)) {
      grid.height = some_of(std::min(most_on_axis() + 1, power_of_2(size_bits)));
      grid.width = some_of(std::min(most_on_axis() + 1, power_of_2(size_bits) / grid.height));
    }
    const Word most = power_of_2(size_bits) / grid.plane();
    grid.channels = is_full_ && random_.one_in(2) ? static_cast<int>(most) : some_of(most);
    return grid;
  }

  void draw_neurons(LayerWiring& layer) {
    const bool votes = &layer == &layers_.back() && !variant_.is_threshold();
    layer.neurons = draw_grid(votes ? variant_.class_bits : variant_.address_bits - 1, !votes);
    layer.pooling = random_.one_in(2) ? Pooling::kMax : Pooling::kAverage;
    if (votes || variant_.grid_bits == 1 || is_small_ || random_.one_in(2)) return;
    layer.pool = 1 << std::min<Word>(variant_.grid_bits, random_.mostly_small(2) + 1);
    for (int* side : {&layer.neurons.height, &layer.neurons.width})
      *side = parts_of(*side, layer.pool) * layer.pool;
    layer.neurons.channels = parts_of(layer.neurons.channels, layer.pool * layer.pool);
  }

  // The kernel may reach past the map on any side, or miss it.
  KernelAxis draw_axis(int length, Word most_taps) {
    const auto some_value = [&] {
      return random_.one_in(12) ? random_.between(1, most_on_axis())
                                : some_of(std::min<Word>(3, most_on_axis()));
    };
    return {.taps = some_of(std::min<Word>(length + 2, most_taps)),
            .stride = static_cast<int>(some_value()),
            .padding = random_.one_in(2) ? 0 : static_cast<int>(some_value())};
  }

  Feed draw_feed(const LayerWiring& layer) {
    const auto source = static_cast<int>(random_.between(0, std::ssize(layers_)));
    const bool comes_later = source > &layer - layers_.data();
    const int delay =
        comes_later || random_.one_in(3) ? some_of(power_of_2(variant_.delay_bits) - 1) : 0;
    const Grid grid = source == 0 ? inputs_ : layers_[source - 1].outputs();
    if (layer.positions() == 1 && random_.one_in(2)) return Feed::dense(source, grid, delay);
    return {source, delay, grid, draw_axis(grid.height, most_on_axis() + 1),
            draw_axis(grid.width, power_of_2(variant_.row_bits))};
  }

  [[nodiscard]] Word addresses() const {
    Word count = 0;
    for (const LayerWiring& layer : layers_) count += variant_.padded(layer);
    return count;
  }

  [[nodiscard]] bool fits() const {
    constexpr Word kMostRowsInStep = 3000;  // So that a case has time for several steps.
    const Word rows = power_of_2(variant_.row_bits);
    Word rows_in_step = 0;
    for (const LayerWiring& layer : layers_) {
      const Word pool_slots =
          layer.pool > 1 ? variant_.padded(layer.columns()) * layer.outputs().width : 0;
      if (layer.rows() > rows || pool_slots > rows) return false;
      if (std::ranges::any_of(layer.feeds,
                              [&](const Feed& feed) { return feed.grid.width > rows; }))
        return false;
      rows_in_step += Word{layer.rows()} * layer.positions();
    }
    return rows_in_step <= kMostRowsInStep && addresses() <= power_of_2(variant_.address_bits) &&
           std::ssize(layout_.projections) <= power_of_2(variant_.projection_bits) &&
           layout_.map_groups * variant_.lanes() <= power_of_2(variant_.map_bits);
  }

  const CoreVariant& variant_;
  RandomWords& random_;
  bool is_small_;
  bool is_full_;
  Grid inputs_;
  std::vector<LayerWiring> layers_;
  RouterLayout layout_;
};

}  // namespace

std::vector<RegisterWrite> draw_graph(Registers& values, const CoreVariant& variant, Corner corner,
                                      RandomWords& random) {
  GraphDrawer drawer(variant, corner, random);
  drawer.draw();
  return drawer.describe(values);
}

}  // namespace neuristor
