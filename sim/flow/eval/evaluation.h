// One level's answers on test samples, with a warning for what cannot be trusted.
#pragma once

#include <span>

#include "sim/flow/eval/backend.h"

namespace neuristor {

// For an input that is given step by step, the details have each sample's `output` too, and
// `outputs` if the network has several.
[[nodiscard]] Evaluation evaluate(TrainedRun& run, Level level, const Dataset& samples);

// How many samples the classes are of. Lockstep stops at a mismatch, so it may be fewer than all.
[[nodiscard]] std::size_t answered_samples(std::span<const int> classes, const Dataset& samples);

// Of each sample that was answered: the part of its labelled steps that is right, or 0 or 1.
[[nodiscard]] std::vector<double> accuracy_by_sample(std::span<const int> classes,
                                                     const Dataset& samples);

// Warns if it is no better than always answering the commonest class.
[[nodiscard]] double checked_accuracy(Level level, std::span<const int> classes,
                                      const Dataset& samples);

// `samples`, `tested_on` if they are no test, and the `steps` of each if they stream.
[[nodiscard]] Json test_samples_to_json(const Dataset& samples);

}  // namespace neuristor
