// From a layer's votes to its error events, and from an event to pulses. This part of the rule is
// digital at every level, so all of them share it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "model/ir/rule_words.h"

namespace neuristor {

// The loss's derivative by each class's votes, for a squared error against the target.
[[nodiscard]] std::vector<Word> squared_deltas(std::span<const Word> votes,
                                               const RuleRegisters& rule);

// The same for a hinge: each class that comes within the target of the label counts against it.
[[nodiscard]] std::vector<Word> hinge_deltas(std::span<const Word> votes,
                                             const RuleRegisters& rule);

// H times the deltas. `feedback` is one neuron's column of H.
[[nodiscard]] Word local_error(const std::int8_t* feedback, std::span<const Word> deltas);

template <typename Voltage>
[[nodiscard]] bool is_in_box(Voltage membrane, const LayerRule& layer) {
  const bool is_above_low = membrane > static_cast<Voltage>(layer.box_low);
  const bool is_below_high = membrane < static_cast<Voltage>(layer.box_high);
  return is_above_low && is_below_high;
}

// Decides on the event of one neuron in the box, and then moves theta to hold the layer's rate of
// them. `credit` is the layer's, and the accumulator is the neuron's. Returns the event's size,
// which is positive for UP and negative for DOWN, or 0 for none.
[[nodiscard]] Word trigger(const RuleRegisters& rule, Word error, Word& accumulator, Word& theta,
                           Word& credit);

// Moves theta as that many visits in a row do that have no event, such as those outside the box.
void pass_quietly(const RuleRegisters& rule, int visits, Word& theta, Word& credit);

// The width of each of an event's pulses, before it is clamped to kWidestPulseTicks.
[[nodiscard]] inline Word pulse_ticks(Word event_size, const LayerRule& layer) {
  return layer.width.apply(std::abs(event_size));
}
inline constexpr Word kWidestPulseTicks = power_of_2(spec::kPulseWidthBits) - 1;

// A row's pulses for an UP event. The code need not be a whole number.
[[nodiscard]] inline int pulse_count(float dac_code, const LayerRule& layer) {
  constexpr float kMost = (1 << spec::kPulseCountBits) - 1;
  const float pulses =
      (dac_code / static_cast<float>(power_of_2(static_cast<int>(layer.count_shift)))) + 0.5F;
  return static_cast<int>(std::floor(std::clamp(pulses, -kMost, kMost)));
}

}  // namespace neuristor
