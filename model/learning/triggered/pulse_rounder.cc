#include "model/learning/triggered/pulse_rounder.h"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace neuristor {

// Marsaglia's xorshift.
Word draw_dither(Word& seed) {
  seed = low_bits(seed ^ (seed << 13), 32);
  seed ^= seed >> 17;
  seed = low_bits(seed ^ (seed << 5), 32);
  return low_bits(seed, spec::kPulseFracBits);
}

PulseRounder::PulseRounder(const LayerShape& shape, int carry_bits, int lanes)
    : rows_(shape.rows()),
      kept_bits_(std::max(carry_bits - 1, 0)),
      lane_bits_(std::countr_zero(static_cast<unsigned>(lanes))),
      carries_(carry_bits > 0 ? std::size_t{1} * rows_ * shape.columns : 0) {}

void PulseRounder::begin_pass(Word draw, std::span<const RowPulses> counts) {
  draw_ = draw;
  counts_ = counts;
  listed_groups_ = 0;
  for (int last_group = -1; const RowPulses& count : counts) {
    listed_groups_ += count.row >> lane_bits_ != last_group ? 1 : 0;
    last_group = count.row >> lane_bits_;
  }
  traffic_.listed_groups += listed_groups_;
}

std::span<const RowPulses> PulseRounder::round(int column, Word strength) {
  const Word first_dither = draw_ + (Word{column} * spec::kDitherNeuronStep);
  const int kept_bits = kept_bits_;
  const auto steps_for = [=](RowPulses count) {
    const Word dither =
        low_bits(first_dither + (Word{count.row} * spec::kDitherRowStep), spec::kPulseFracBits);
    return static_cast<int>(((strength * count.count) + (dither >> kept_bits)) >>
                            (spec::kPulseFracBits - kept_bits));
  };
  traffic_.list_reads += listed_groups_;
  pulses_.clear();
  if (carries_.empty()) {
    for (const RowPulses count : counts_) {
      if (const int pulses = steps_for(count); pulses != 0) pulses_.push_back({count.row, pulses});
    }
    return pulses_;
  }

  const int steps_in_pulse = 1 << kept_bits;
  std::int16_t* carries = &carries_[std::size_t{1} * column * rows_];
  int moved_groups = 0;
  int last_moved = -1;
  for (const RowPulses count : counts_) {
    const int steps = steps_for(count);
    const int moved = steps != 0 ? count.row >> lane_bits_ : last_moved;
    moved_groups += moved != last_moved ? 1 : 0;
    last_moved = moved;
    int sum = carries[count.row] + steps;
    if (std::abs(sum) >= steps_in_pulse) {
      pulses_.push_back({count.row, sum / steps_in_pulse});
      sum %= steps_in_pulse;
    }
    carries[count.row] = static_cast<std::int16_t>(sum);
  }
  traffic_.carry_updates += moved_groups;
  return pulses_;
}

void PulseRounder::keep_state(StateArrays& state) {
  state.keep("carries", std::span(carries_));
  state.keep_each("ram_traffic", traffic_.listed_groups, traffic_.list_reads,
                  traffic_.carry_updates);
  // A larger one would give more pulses than a row can take.
  if (std::ranges::any_of(carries_, [&](int carry) { return std::abs(carry) >> kept_bits_ != 0; }))
    state.refuse_range("carries");
}

}  // namespace neuristor
