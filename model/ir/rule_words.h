// The integers that describe the error-triggered rule. docs/learning.md explains it.
#pragma once

#include <Eigen/Core>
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

struct LayerRule {
  Word theta = 0;  // In units of the error, with kThetaFracBits fraction bits.
  Scale width;     // From an event's size to ticks.
  Word count_shift = 0;
  Word box_low = 0;
  Word box_high = 0;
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
};

}  // namespace neuristor
