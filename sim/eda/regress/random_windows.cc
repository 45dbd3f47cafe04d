#include "sim/eda/regress/random_windows.h"

#include <algorithm>
#include <bit>

namespace neuristor {
namespace {

constexpr Word kLongestSide = 12;

// Any kernel, padding and step that leave at least one position, and at most `most_positions`.
void draw_kernel(WindowRegisters& window, Word most_rows, Word most_positions,
                 RandomWords& random) {
  const Word side = window.last_x + 1;
  for (;;) {
    window.padding = random.mostly_small(3);
    const Word span = side + (2 * window.padding);
    window.last_tap = random.mostly_small(span - 1);
    window.step = random.mostly_small(span) + 1;
    window.last_corner = (span - 1 - window.last_tap) / window.step * window.step;
    const Word rows = (window.last_channel + 1) * (window.last_tap + 1) * (window.last_tap + 1);
    if (rows <= most_rows && window.side() * window.side() <= most_positions) return;
  }
}

}  // namespace

void draw_windows(Registers& values, const CoreVariant& variant, Corner corner,
                  RandomWords& random) {
  const Word rows = power_of_2(variant.row_bits);
  values.last_layer = random.uniform(variant.layer_bits);
  Word side = random.between(1, kLongestSide);
  while (side * side > rows) --side;
  Word channels = random.mostly_small((rows / side / side) - 1) + 1;
  values.last_input = (channels * side * side) - 1;
  Word free_address = 0;
  Word map_base = random.uniform(variant.map_bits);  // The maps may wrap around.
  for (Word index = 0; index <= values.last_layer; ++index) {
    WindowRegisters& window = values.windows[index];
    const Word most_shift = std::min(std::countr_zero(static_cast<unsigned>(side)), 3);
    window.pool_shift = index == 0 ? 0 : std::min(random.between(0, 4), most_shift);
    window.pool_max = random.uniform(1);
    side >>= window.pool_shift;
    window.last_channel = channels - 1;
    window.last_x = side - 1;
    window.plane = side * side;
    window.map_base = low_bits(map_base, variant.map_bits);
    map_base += channels * window.plane;

    const Word later_layers = values.last_layer - index;
    Word room = std::min(rows, power_of_2(variant.address_bits) - free_address - later_layers);
    if (corner == Corner::kLongRun) room = std::min<Word>(room, 4);
    if (later_layers == 0) room = std::min(room, power_of_2(variant.class_bits));
    draw_kernel(window, rows, room, random);
    side = window.side();
    channels = random.mostly_small((room / side / side) - 1) + 1;
    LayerRegisters& layer = values.layers[index];
    layer.last_neuron = (channels * side * side) - 1;
    const bool is_at_end = corner == Corner::kFull && later_layers == 0;
    layer.first_address =
        is_at_end ? power_of_2(variant.address_bits) - 1 - layer.last_neuron : free_address;
    layer.last_block = random.one_in(2) ? 0 : random.uniform(variant.block_bits());
    free_address += layer.last_neuron + 1;
  }
}

}  // namespace neuristor
