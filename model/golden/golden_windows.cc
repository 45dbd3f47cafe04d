#include "model/golden/golden_windows.h"

#include <algorithm>

namespace neuristor {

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
  return UnpooledCodes{codes_[layer], side * pool, window.last_channel + 1, pool,
                       window.pool_max != 0}
      .pooled(channel, y, x);
}

void GoldenWindows::add_window(Word layer, Word top, Word left, std::vector<RowGroup>& taps) const {
  const WindowRegisters& window = registers_.windows[layer];
  Word row = 0;
  for (Word channel = 0; channel <= window.last_channel; ++channel) {
    for (Word y = top; y <= top + window.last_tap; ++y) {
      for (Word x = left; x <= left + window.last_tap; ++x) {
        taps.push_back({layer, row++, {static_cast<int>(map_code(layer, channel, y, x))}, 1});
      }
    }
  }
  taps.back().ends_position = true;
}

std::vector<RowGroup> GoldenWindows::scan(Word layer) const {
  std::vector<RowGroup> taps;
  const WindowRegisters& window = registers_.windows[layer];
  const Word step = std::max<Word>(window.step, 1);
  for (Word top = 0; top <= window.last_corner; top += step) {
    for (Word left = 0; left <= window.last_corner; left += step) {
      add_window(layer, top - window.padding, left - window.padding, taps);
    }
  }
  return taps;
}

}  // namespace neuristor
