// The integers that describe the error-triggered rule. docs/models/learning.md explains it.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

#include "model/ir/arithmetic.h"

namespace neuristor {

inline constexpr int kMostRuleClasses = 1 << (spec::kFeedbackAddressBit - spec::kFeedbackClassBit);

enum class EventForm : std::uint8_t {
  kAccumulating = spec::kFormAccumulating,
  kPlain = spec::kFormPlain,
  kContinuous = spec::kFormContinuous,
};

// What an event becomes.
enum class Update : std::uint8_t {
  kProportional,  // Pulses of any width.
  kStochastic,    // Whole pulses, by chance.
  kCarry,         // Whole pulses, once a weight's carry has counted up to one.
};
inline constexpr std::array kUpdateNames{"proportional", "stochastic", "carry"};

struct LayerRule {
  Word theta = 0;  // In units of the error, with kThetaFracBits fraction bits.
  Scale width;     // From an event's size to ticks or, with whole pulses, to its strength.
  Word count_shift = 0;
  Word box_low = 0;
  Word box_high = 0;
  Word first_carry = 0;
  Word seed = 0;
};

struct RuleRegisters {
  Word learn = 0;
  Word label = 0;
  Word last_class = 0;
  Word first_vote_step = 0;
  Word target = 0;  // The votes that the label should get or, between MIF outputs, its margin.
  Word form = 0;
  Word event_rate = 0;  // Events for each visit to a neuron, with kEventRateBits fraction bits.
  Word theta_shift = 0;
  std::vector<LayerRule> layers;
};

// One layer's fixed tables, classes by neurons.
struct FeedbackTables {
  using Table = Eigen::Matrix<std::int8_t, Eigen::Dynamic, Eigen::Dynamic>;

  Table readout;   // J, which is 1 or -1. MIF layers have none.
  Table feedback;  // H, of kFeedbackBits.
};

struct Rule {
  RuleRegisters registers;
  std::vector<FeedbackTables> tables;
  bool has_whole_pulses = false;
  int carry_bits = 0;  // For each weight.
};

}  // namespace neuristor
