#include "model/learning/triggered/error_events.h"

#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace neuristor {
namespace {

constexpr Word kThetaOne = power_of_2(spec::kThetaFracBits);
constexpr Word kThetaCeiling = power_of_2(spec::kThetaIntBits + spec::kThetaFracBits - 1);

Word event_size(const RuleRegisters& rule, Word error, Word& accumulator, Word threshold) {
  const auto against = [&](Word value) { return value > 0 ? -threshold : threshold; };
  if (rule.form == spec::kFormPlain) {
    return error != 0 && std::abs(error) >= threshold ? against(error) : 0;
  }
  if (rule.form != spec::kFormAccumulating) return -error;
  accumulator = saturate(accumulator + error, spec::kThetaIntBits + 1);
  if (accumulator == 0 || 2 * std::abs(accumulator) < threshold) return 0;
  const Word size = against(accumulator);
  accumulator += size;
  return size;
}

bool is_controlled(const RuleRegisters& rule) { return rule.form < spec::kFormContinuous; }

// Returns the whole events that these visits complete.
Word earn(const RuleRegisters& rule, int visits, Word& credit) {
  const Word total = credit + (visits * rule.event_rate);
  credit = low_bits(total, spec::kEventRateBits);
  return total >> spec::kEventRateBits;
}

}  // namespace

std::vector<Word> squared_deltas(std::span<const Word> votes, const RuleRegisters& rule) {
  std::vector<Word> deltas(votes.begin(), votes.end());
  deltas[rule.label] -= rule.target;
  return deltas;
}

std::vector<Word> hinge_deltas(std::span<const Word> votes, const RuleRegisters& rule) {
  std::vector<Word> deltas(votes.size());
  for (Word rival = 0; rival < std::ssize(votes); ++rival) {
    if (rival == rule.label || votes[rival] + rule.target <= votes[rule.label]) continue;
    deltas[rival] = 1;
    --deltas[rule.label];
  }
  return deltas;
}

Word local_error(const std::int8_t* feedback, std::span<const Word> deltas) {
  return saturate(std::inner_product(deltas.begin(), deltas.end(), feedback, Word{0}),
                  spec::kThetaIntBits);
}

// Each visit earns the layer a part of an event. An event raises theta, and a whole one that was
// earned lowers it by as much, so theta settles where the two balance, with no multiplier.
Word trigger(const RuleRegisters& rule, Word error, Word& accumulator, Word& theta, Word& credit) {
  const Word size = event_size(rule, error, accumulator, theta / kThetaOne);
  if (size == 0) {
    pass_quietly(rule, 1, theta, credit);
  } else if (earn(rule, 1, credit) == 0 && is_controlled(rule) && theta < kThetaCeiling) {
    theta += theta >> rule.theta_shift;
  }
  return size;
}

void pass_quietly(const RuleRegisters& rule, int visits, Word& theta, Word& credit) {
  for (Word earned = earn(rule, visits, credit); earned > 0; --earned) {
    if (is_controlled(rule) && theta >= 2 * kThetaOne) theta -= theta >> rule.theta_shift;
  }
}

}  // namespace neuristor
