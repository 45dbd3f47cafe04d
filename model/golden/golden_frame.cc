#include "model/golden/golden_frame.h"

#include <algorithm>

namespace neuristor {

GoldenFrame::GoldenFrame(const CoreVariant& variant, Cycle first_cycle)
    : bits_(variant.dac_bits),
      lane_bits_(variant.lane_bits),
      page_bits_(std::min(spec::kPageGroupBits, variant.row_bits - variant.lane_bits - 1)),
      rows_(power_of_2(variant.row_bits)),
      marks_(rows_.size() >> lane_bits_),
      old_marks_(marks_),
      cleared_(first_cycle + std::ssize(marks_)) {}

bool GoldenFrame::add(const InputEvent& event, Word last_input, Cycle cycle) {
  is_busy_ = true;
  if (event.is_last) last_event_ = cycle;
  if (event.row > last_input) return false;
  const Word wanted = rows_[event.row] + event.value;
  rows_[event.row] = saturate(wanted, bits_);
  if (rows_[event.row] != wanted) clip_before_ = std::exchange(clip_, cycle + 2);
  marks_[event.row >> lane_bits_] = true;
  return true;
}

void GoldenFrame::list_groups(Cycle cycle, const Registers& registers) {
  const bool skips = registers.skip_rows != 0;
  const Word last = registers.last_input >> lane_bits_;
  for (Word group = 0; group <= last; ++group) {
    if (!skips || !knows_tiles_ || group == last || marks_[group] || old_marks_[group])
      groups_.push_back(group);
  }
  for (Word group = 0; skips && group >> page_bits_ <= last >> page_bits_; ++group) {
    old_marks_[group] = marks_[group];
    marks_[group] = false;
  }
  knows_tiles_ = skips;
  page_cycles_ = skips ? 2 : 0;
  offered_ = cycle + 2 + (page_cycles_ * ((groups_.front() >> page_bits_) + 1));
}

void GoldenFrame::end_group(Cycle cycle) {
  const Word page = groups_.front() >> page_bits_;
  groups_.pop_front();
  is_at_first_ = groups_.empty();
  if (is_at_first_) {
    last_event_.reset();
    is_busy_ = false;
  } else {
    offered_ =
        1 + std::max(cycle, offered_ + (page_cycles_ * ((groups_.front() >> page_bits_) - page)));
  }
}

}  // namespace neuristor
