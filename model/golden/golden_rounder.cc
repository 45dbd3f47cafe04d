#include "model/golden/golden_rounder.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace neuristor {
namespace {

// In cycles, from docs/hardware/learner.md.
constexpr int kEventToFetch = 3;
constexpr int kFetchToSelect = 5;

}  // namespace

GoldenRounder::GoldenRounder(const CoreVariant& variant, Registers& registers)
    : variant_(variant), registers_(registers), layers_(power_of_2(variant.layer_bits)) {
  if (variant.carry_bits > 0)
    carries_.resize(Word{variant.carry_banks} << (variant.carry_bank_bits + variant.lane_bits));
}

void GoldenRounder::reset() { pass_.reset(); }

void GoldenRounder::forget_carries() {
  std::ranges::fill(carries_, 0);
  words_to_clear_ = carries_.empty() ? 0 : power_of_2(variant_.carry_bank_bits);
}

void GoldenRounder::watch_row(Word layer, Word row, Word count) {
  Rows& rows = layers_[layer].latched;
  const Word group = row >> variant_.lane_bits;
  if (row == 0) rows.listed.clear();
  rows.groups = group + 1;
  if (count == 0) return;
  if (rows.listed.empty() || rows.listed.back().index != group) rows.listed.push_back({group});
  rows.listed.back().counts[low_bits(row, variant_.lane_bits)] = static_cast<int>(count);
}

void GoldenRounder::draw_for(Word layer) {
  auto seed = static_cast<std::uint32_t>(registers_.rule.layers[layer].seed);
  seed ^= seed << 13;
  seed ^= seed >> 17;
  seed ^= seed << 5;
  registers_.rule.layers[layer].seed = seed;
}

void GoldenRounder::take(const ErrorEvent& event, Cycle cycle) {
  pass_ = {event, cycle + kEventToFetch};
}

void GoldenRounder::advance(Cycle cycle, GoldenWriter& writer) {
  if (!pass_ || cycle < pass_->next_cycle) return;
  if (words_to_clear_ > 0) {
    --words_to_clear_;
    return;
  }
  Pass& pass = *pass_;
  const std::vector<Group>& listed = layers_[pass.event.layer].held.listed;
  const Word shown_next = ++pass.fetches - kFetchToSelect;
  pass.selected.reset();
  if (shown_next > std::ssize(listed)) {
    writer.take({pass.event.layer, pass.event.neuron, 1}, registers_.pulse_cycles, pass.pulses,
                cycle);
    pass_.reset();
  } else if (shown_next >= 0 && shown_next < std::ssize(listed)) {
    select(listed[shown_next], pass);
  }
}

void GoldenRounder::select(const Group& group, Pass& pass) {
  Group pulses{group.index};
  pass.selects_first = pass.pulses.highest == pass.pulses.lowest;
  for (int lane = 0; lane < variant_.lanes(); ++lane) {
    if (group.counts[lane] == 0) continue;
    pulses.counts[lane] = static_cast<int>(
        pulses_for(pass.event, (group.index * variant_.lanes()) + lane, group.counts[lane]));
    pass.pulses.widen_to(pulses.counts[lane]);
  }
  if (pulses.counts != LaneWords{}) pass.selected = pulses;
}

// Everything is in parts of a pulse, of which it has kOne.
Word GoldenRounder::pulses_for(const ErrorEvent& event, Word row, Word count) {
  constexpr Word kOne = power_of_2(spec::kPulseFracBits);
  const Layer& layer = layers_[event.layer];
  const LayerRule& rule = registers_.rule.layers[event.layer];
  const int step_bits = spec::kPulseFracBits - std::max(variant_.carry_bits - 1, 0);
  const Word strength = std::min(rule.width.apply(std::abs(event.size)), kOne - 1);
  const Word dither =
      (rule.seed + (event.neuron * spec::kDitherNeuronStep) + (row * spec::kDitherRowStep)) % kOne;

  const Word word =
      low_bits(rule.first_carry + (event.neuron * layer.held.groups) + (row >> variant_.lane_bits),
               variant_.carry_address_bits());
  const Word place = (word * variant_.lanes()) + low_bits(row, variant_.lane_bits);
  const bool has_carry = place < std::ssize(carries_);
  Word sum = ((event.size > 0 ? count : -count) * strength) + ((dither << step_bits) / kOne);
  sum -= low_bits(sum, step_bits);
  if (!has_carry) return sum / kOne;
  sum += carries_[place] * power_of_2(step_bits);
  carries_[place] = static_cast<std::int16_t>((sum % kOne) >> step_bits);
  return sum / kOne;
}

void GoldenRounder::show(CorePorts& ports) const {
  ports.select_valid = 0;
  if (!pass_ || !pass_->selected) return;
  ports.select_valid = 1;
  ports.select_first = flag(pass_->selects_first);
  ports.select_layer = pass_->event.layer;
  ports.select_group = pass_->selected->index;
  ports.select_pulses = pass_->selected->counts;
}

}  // namespace neuristor
