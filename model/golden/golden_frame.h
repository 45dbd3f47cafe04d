// The golden model of the frame buffer, from docs/hardware/timing.md: events in, and groups of rows
// out.
#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "model/golden/configuration.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenFrame {
 public:
  // As it is in `first_cycle`, just after a reset.
  GoldenFrame(const CoreVariant& variant, Cycle first_cycle);

  [[nodiscard]] bool listens(Cycle cycle) const { return cycle >= cleared_ && !last_event_; }
  [[nodiscard]] bool offers_rows(Cycle cycle) const {
    return !groups_.empty() && cycle >= offered_;
  }
  [[nodiscard]] Word group() const { return groups_.front(); }
  [[nodiscard]] bool is_at_first() const { return is_at_first_; }
  [[nodiscard]] bool is_busy() const { return is_busy_; }
  [[nodiscard]] bool clips(Cycle cycle) const { return cycle == clip_ || cycle == clip_before_; }

  void advance(Cycle cycle, const Registers& registers) {
    if (last_event_ == cycle - 1) list_groups(cycle, registers);
  }
  // Returns false for an event that is dropped.
  bool add(const InputEvent& event, Word last_input, Cycle cycle);
  [[nodiscard]] Word take(Word row) { return std::exchange(rows_[row], 0); }
  void end_group(Cycle cycle);
  void forget_tiles() { knows_tiles_ = false; }

 private:
  void list_groups(Cycle cycle, const Registers& registers);

  int bits_;
  int lane_bits_;
  int page_bits_;  // Of a group's place in its page.
  std::vector<Word> rows_;
  std::vector<bool> marks_, old_marks_;  // The groups with an event.
  std::deque<Word> groups_;              // That the frame has yet to send.
  Cycle cleared_;
  std::optional<Cycle> last_event_;
  Cycle offered_ = 0;
  Cycle clip_ = -1;
  Cycle clip_before_ = -1;
  int page_cycles_ = 0;
  bool knows_tiles_ = false;
  bool is_at_first_ = true;
  bool is_busy_ = false;
};

}  // namespace neuristor
