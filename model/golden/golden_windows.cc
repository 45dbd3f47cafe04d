#include "model/golden/golden_windows.h"

#include <algorithm>
#include <limits>

namespace neuristor {

TilePorts GoldenWindows::advance(Cycle cycle, Word read_layer, TilePorts tiles) {
  constexpr int kTapToRow = 2;
  const bool takes_scan = ((now_.scanning_layers >> read_layer) & 1) == 0;
  if (!now_.waiting.empty() && now_.queued.size() < spec::kTapQueueDepth) {
    Tap& tap = now_.queued.emplace_back(now_.waiting.front());
    now_.waiting.pop_front();
    tap.due = cycle + kTapToRow;
    if (tap.ends_scan) now_.scanning_layers &= ~(std::uint64_t{1} << tap.layer);
  }
  if (offers_row(cycle) && tiles.row_ready != 0) {
    if (now_.queued.front().ends_window) now_.read_layer = now_.queued.front().layer;
    now_.queued.pop_front();
  } else if (tiles.read_ready != 0) {
    now_.read_layer.reset();
  }
  tiles.row_ready = 1;
  tiles.read_ready = flag(takes_scan);
  return tiles;
}

void GoldenWindows::take_code(Word layer, Word index, Word code) {
  codes_[layer].resize(index);
  codes_[layer].push_back(code);
}

Word GoldenWindows::map_code(Word layer, Word channel, Word y, Word x) const {
  const WindowRegisters& window = registers_.windows[layer];
  const Word side = window.last_x + 1;
  if (std::min(y, x) < 0 || std::max(y, x) >= side) return 0;
  if (layer == 0) return codes_[0].at((((channel * side) + y) * side) + x);
  const Word pool = power_of_2(static_cast<int>(window.pool_shift));
  Word sum = 0;
  Word highest = std::numeric_limits<Word>::min();
  for (Word line = y * pool; line < (y + 1) * pool; ++line) {
    for (Word place = x * pool; place < (x + 1) * pool; ++place) {
      const Word pixel = (line * side * pool) + place;
      const Word code = codes_[layer].at((pixel * (window.last_channel + 1)) + channel);
      sum += code;
      highest = std::max(highest, code);
    }
  }
  return window.pool_max != 0 ? highest : (sum + (pool * pool / 2)) >> (2 * window.pool_shift);
}

void GoldenWindows::add_window(Word layer, Word top, Word left) {
  const WindowRegisters& window = registers_.windows[layer];
  Word row = 0;
  for (Word channel = 0; channel <= window.last_channel; ++channel) {
    for (Word y = top; y <= top + window.last_tap; ++y) {
      for (Word x = left; x <= left + window.last_tap; ++x) {
        now_.waiting.push_back({layer, row++, map_code(layer, channel, y, x)});
      }
    }
  }
  now_.waiting.back().ends_window = true;
}

void GoldenWindows::take_scan(Word layer) {
  const WindowRegisters& window = registers_.windows[layer];
  const Word step = std::max<Word>(window.step, 1);
  for (Word top = 0; top <= window.last_corner; top += step) {
    for (Word left = 0; left <= window.last_corner; left += step) {
      add_window(layer, top - window.padding, left - window.padding);
    }
  }
  now_.waiting.back().ends_scan = true;
  now_.scanning_layers |= std::uint64_t{1} << layer;
}

void GoldenWindows::show(Cycle cycle, CorePorts& ports) const {
  ports.read_valid = flag(now_.read_layer.has_value());
  ports.read_layer = now_.read_layer.value_or(0);
  ports.row_valid = flag(offers_row(cycle));
  if (ports.row_valid == 0) return;
  const Tap& tap = now_.queued.front();
  ports.row_layer = tap.layer;
  ports.row_group = tap.row;
  ports.row_lanes = 1;
  ports.row_codes[0] = static_cast<int>(tap.code);
}

}  // namespace neuristor
