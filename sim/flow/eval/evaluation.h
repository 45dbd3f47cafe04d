// One level's accuracy on test images.
#pragma once

#include <span>
#include <vector>

#include "model/base/level.h"
#include "model/backend/fixed/signal_ranges.h"
#include "sim/flow/run/trained_run.h"
#include "model/store/json.h"

namespace neuristor {

struct Evaluation {
  std::vector<int> classes;       // At the rtl level, only up to a mismatch.
  Json details = Json::object();  // `signals` at the fixed level, and `verify` at rtl.
};

[[nodiscard]] Evaluation evaluate(TrainedRun& run, Level level, const Dataset& images);

// Warns if it is no better than always answering the commonest class.
[[nodiscard]] double checked_accuracy(Level level, std::span<const int> classes,
                                      const Dataset& images);

// `samples`, and `tested_on` if they are no test.
[[nodiscard]] Json test_samples_to_json(const Dataset& images);

[[nodiscard]] Json signals_to_json(std::span<const SignalReport> signals);

}  // namespace neuristor
