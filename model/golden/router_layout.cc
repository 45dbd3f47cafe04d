#include "model/golden/router_layout.h"

#include <bit>

namespace neuristor {
namespace {

// A group of channels is written at once, so its planes must start in different banks.
Word plane_pitch(const Grid& map, const CoreVariant& variant) {
  return variant.padded(map.plane() - 1) + 1;
}

void add_population(const LayerWiring& layer, int steps, const CoreVariant& variant,
                    RouterLayout& layout) {
  const Grid map = layer.outputs();
  const Word plane = plane_pitch(map, variant);
  const auto depth_shift = std::bit_width(static_cast<unsigned>(std::max(steps, 1) - 1));
  layout.populations.push_back(
      {.last_column = layer.columns() - 1,
       .last_x = layer.neurons.width - 1,
       .last_y = layer.neurons.height - 1,
       .pool = std::countr_zero(static_cast<unsigned>(layer.pool)) |
               (flag(layer.pooling == Pooling::kMax) << spec::kGridPoolMaxBit),
       .plane = plane,
       .base = layout.map_groups,
       .depth_shift = depth_shift,
       .first_projection = std::ssize(layout.projections)});
  const Word elements = ((map.channels - 1) * plane) + map.plane();
  layout.map_groups += (variant.padded(elements) / variant.lanes()) << depth_shift;
}

}  // namespace

RouterLayout router_layout(int inputs, std::span<const LayerWiring> layers,
                           const CoreVariant& variant) {
  const std::vector<int> steps = steps_kept(layers);
  RouterLayout layout;
  add_population({{inputs}, {}}, steps[0], variant, layout);
  for (const LayerWiring& layer : layers) {
    add_population(layer, steps[layout.populations.size()], variant, layout);
    for (const Feed& feed : layer.feeds) {
      // A source with one position has its values side by side, whatever grid they are seen as.
      const bool has_planes = feed.source > 0 && layers[feed.source - 1].outputs().plane() > 1;
      layout.projections.push_back(
          {.population = feed.source,
           .delay = feed.delay_steps,
           .last_channel = feed.grid.channels - 1,
           .plane = has_planes ? plane_pitch(feed.grid, variant) : feed.grid.plane(),
           .last_x = feed.grid.width - 1,
           .last_y = feed.grid.height - 1,
           .kernel_last_x = feed.across.taps - 1,
           .kernel_last_y = feed.down.taps - 1,
           .stride_x = feed.across.stride,
           .stride_y = feed.down.stride,
           .padding_x = feed.across.padding,
           .padding_y = feed.down.padding,
           .ends_layer = flag(&feed == &layer.feeds.back())});
    }
  }
  return layout;
}

std::vector<RegisterWrite> projection_writes(std::span<const ProjectionRegisters> projections,
                                             Word first_index) {
  using namespace spec;
  std::vector<RegisterWrite> writes;
  for (Word index = first_index; const ProjectionRegisters& each : projections) {
    writes.insert(writes.end(), {{kRegFromPopulation, each.population},
                                 {kRegFromDelay, each.delay},
                                 {kRegFromLastChannel, each.last_channel},
                                 {kRegFromPlane, each.plane},
                                 {kRegFromLastX, each.last_x},
                                 {kRegFromLastY, each.last_y},
                                 {kRegKernelLastX, each.kernel_last_x},
                                 {kRegKernelLastY, each.kernel_last_y},
                                 {kRegStrideX, each.stride_x},
                                 {kRegStrideY, each.stride_y},
                                 {kRegPaddingX, each.padding_x},
                                 {kRegPaddingY, each.padding_y},
                                 {kRegEndsLayer, each.ends_layer},
                                 {kRegProjectionLoad, index++}});
  }
  return writes;
}

}  // namespace neuristor
