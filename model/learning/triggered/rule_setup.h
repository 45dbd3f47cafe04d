// The rule's tables and constants for a network, from the settings.
#pragma once

#include <cstdint>
#include <vector>

#include "model/backend/lanes/network.h"
#include "model/backend/threshold/threshold_config.h"
#include "model/ir/core_program.h"
#include "model/ir/mapping.h"
#include "model/learning/learn_settings.h"

namespace neuristor {

// What a layer's events mean, in real units.
struct LayerScale {
  LayerShape shape;
  double row_per_code = 0;  // The value that a DAC code of 1 stands for.
  double weight_step = 0;   // For an event of size 1 and a row of value 1, at the first sample.
  double row_sets_per_pass = 1;  // How often its rows are sent, for each time that it learns.
};

struct RulePlan {
  Rule rule;
  std::vector<LayerScale> layers;
  double visit_ms = 0;  // From one visit to a neuron to the next.
};

// The weight that spans the conductances, for threshold neurons.
[[nodiscard]] double usual_weight_range(const LearnSettings& settings, const TileSettings& tiles);

// A trained network's range is given, so there the rates follow the device.
[[nodiscard]] LearnSettings with_retuning_rates(LearnSettings settings, const TileSettings& tiles);

// Each layer has a classifier of its own: J is random and binary, and H is J times N(1, 1/2).
[[nodiscard]] RulePlan plan_local_learning(const ThresholdConfig& circuit,
                                           const LearnSettings& settings, const CoreWords& words,
                                           std::uint64_t seed);

[[nodiscard]] RuleRegisters retuning_registers(const NetworkConfig& circuit,
                                               const LearnSettings& settings,
                                               const CoreWords& words);

// A trained network's layers serve its output, so they all take their error from there. Random
// feedback would not agree with the weights, so H holds the weights that follow, as trained.
[[nodiscard]] RulePlan plan_retuning(const Network& network, const MappedNetwork& chip,
                                     const LearnSettings& settings, const CoreWords& words);

}  // namespace neuristor
