// The recipe of online learning.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "model/base/level.h"
#include "model/base/registry.h"
#include "model/ir/rule_words.h"

namespace neuristor {

inline constexpr const char* kErrorTriggered = "error_triggered";

// Lists are for of_layer. Other rules than the error-triggered one use only the first seven
// members, and solve_wires_every.
struct LearnSettings {
  std::string rule = kErrorTriggered;
  Parameters parameters{};
  int label_samples = 20;
  double label_selectivity = 1;
  Level level = Level::kFloat;
  int epochs = 0;             // 0 for an experiment that does not learn online.
  int epoch_samples = 0;      // The most to take in each; 0 takes all.
  double event_rate_hz = 10;  // For each neuron; 0 is the continuous rule.
  EventForm form = EventForm::kAccumulating;
  Update update = Update::kProportional;
  int carry_bits = 6;
  std::vector<double> learning_rate{0.015};  // At the start; it falls to zero along a cosine.
  double continuous_gain = 1;                // On the learning rate, for the continuous rule.
  std::vector<double> box_low{-0.5};
  std::vector<double> box_high{0.5};
  std::vector<double> count_range{1};  // The part of a DAC's range that gets the most pulses.
  double margin_mV = 10;
  int control_shift = 8;
  double tick_ns = 10;
  int solve_wires_every = 200;  // Samples.
  int lockstep_samples = 0;
  int checkpoint_samples = 5000;

  [[nodiscard]] bool has_whole_pulses() const { return update != Update::kProportional; }
};

}  // namespace neuristor
