// The golden model of the window unit, from docs/hardware/window-unit.md. It has no maps: a scan's
// taps are all worked out from the engine's rows when the scan is taken.
#pragma once

#include <vector>

#include "model/golden/golden_scans.h"
#include "model/golden/register_file.h"

namespace neuristor {

class GoldenWindows {
 public:
  static constexpr int kFetchToRows = 2;

  // Borrows the registers.
  explicit GoldenWindows(const Registers& registers)
      : registers_(registers), codes_(registers.windows.size()) {}

  void take_code(Word layer, Word index, Word code);
  [[nodiscard]] std::vector<RowGroup> scan(Word layer) const;

 private:
  [[nodiscard]] Word map_code(Word layer, Word channel, Word y, Word x) const;
  void add_window(Word layer, Word top, Word left, std::vector<RowGroup>& taps) const;

  const Registers& registers_;
  std::vector<std::vector<Word>> codes_;  // Of each layer, in the order in which they came.
};

}  // namespace neuristor
