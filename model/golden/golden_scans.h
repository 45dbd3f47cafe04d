// The golden model of what the window unit and the router have in common: a scan's groups of rows
// are worked out when it is taken, and then leave in the cycles that docs/ gives.
#pragma once

#include <deque>
#include <optional>
#include <span>

#include "model/golden/core_ports.h"
#include "model/golden/slot_order.h"

namespace neuristor {

struct RowGroup {
  Word layer = 0;
  Word index = 0;
  LaneWords codes{};
  int lanes = 0;
  int runs = 1;  // Each takes a cycle to fetch.
  bool ends_position = false;
  Cycle due = 0;
};

class GoldenScans {
 public:
  explicit GoldenScans(int fetch_to_rows) : fetch_to_rows_(fetch_to_rows) {}

  void reset() { now_ = {}; }
  // Call once for each cycle, before that cycle's take. Gives the tiles as the engine sees them,
  // when it offers a read of `read_layer`.
  [[nodiscard]] TilePorts advance(Cycle cycle, Word read_layer, TilePorts tiles);
  void take(std::span<const RowGroup> groups);
  // Puts its own rows and reads in place of the engine's.
  void show(Cycle cycle, CorePorts& ports) const;

 private:
  struct Activity {
    std::deque<RowGroup> waiting;
    std::deque<std::size_t> scan_groups;  // For each scan, those that are still waiting.
    std::deque<RowGroup> queued;
    std::uint64_t scanning_layers = 0;
    std::optional<Word> read_layer;
  };

  void fetch(Cycle cycle);
  [[nodiscard]] bool offers_rows(Cycle cycle) const {
    return !now_.read_layer && !now_.queued.empty() && now_.queued.front().due <= cycle;
  }

  int fetch_to_rows_;
  Activity now_;
};

// The code at (y, x) of one column's map. `codes` is [y][x][column], before pooling.
struct UnpooledCodes {
  std::span<const Word> codes;
  Word width;
  Word columns;
  Word pool;
  bool takes_max;

  [[nodiscard]] Word pooled(Word column, Word y, Word x) const;
};

}  // namespace neuristor
