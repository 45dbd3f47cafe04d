// The golden model of the window unit, from docs/convolutions.md. It has no maps: a scan's taps are
// all worked out from the engine's rows when the scan is taken.
#pragma once

#include <deque>
#include <vector>

#include "model/golden/core_ports.h"
#include "model/golden/register_file.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenWindows {
 public:
  // Borrows the registers.
  explicit GoldenWindows(const Registers& registers)
      : registers_(registers), codes_(registers.windows.size()) {}

  void reset() { now_ = {}; }

  // Call once for each cycle, before that cycle's take_code and take_scan. Gives the tiles as the
  // engine sees them, when it offers a read of `read_layer`.
  [[nodiscard]] TilePorts advance(Cycle cycle, Word read_layer, TilePorts tiles);

  void take_code(Word layer, Word index, Word code);
  void take_scan(Word layer);

  // Puts its own rows and reads in place of the engine's.
  void show(Cycle cycle, CorePorts& ports) const;

 private:
  struct Tap {
    Word layer;
    Word row;
    Word code;
    bool ends_window = false;
    bool ends_scan = false;
    Cycle due = 0;
  };

  struct Activity {
    std::deque<Tap> waiting;
    std::deque<Tap> queued;
    std::uint64_t scanning_layers = 0;
    std::optional<Word> read_layer;
  };

  [[nodiscard]] Word map_code(Word layer, Word channel, Word y, Word x) const;
  void add_window(Word layer, Word top, Word left);
  [[nodiscard]] bool offers_row(Cycle cycle) const {
    return !now_.read_layer && !now_.queued.empty() && now_.queued.front().due <= cycle;
  }

  const Registers& registers_;
  std::vector<std::vector<Word>> codes_;  // Of each layer, in the order in which they came.
  Activity now_;
};

}  // namespace neuristor
