// The RTL against the golden model, on a run's test images.
#pragma once

#include <filesystem>
#include <vector>

#include "model/store/json.h"
#include "sim/eda/lockstep/lockstep.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

struct RtlOptions {
  fs::path rtl{};      // If empty, the project's own.
  fs::path waves{};    // If empty, none.
  bool gates = false;  // Checks the synthesized netlist instead.
};

struct VerifyOptions : RtlOptions {
  int first_sample = 0;
  std::vector<Word> traced_addresses{};  // Ascending. A traced sample has no early answer.
};

struct Verification {
  std::vector<int> classes;
  Json summary;
  std::vector<TracedState> trace{};
};

// Checks the images from first_sample to the end.
[[nodiscard]] Verification verify(TrainedRun& run, const Dataset& images,
                                  const VerifyOptions& options);

// Each sample as the core takes it. Borrows the run.
[[nodiscard]] InputCodes input_codes_of(TrainedRun& run, const Dataset& images);

// A plan with the experiment's seed and stalls, and as yet no samples.
[[nodiscard]] LockstepPlan plan_lockstep(const Experiment& experiment, const Context& context,
                                         const RtlOptions& options = {});

// Throws an Error if the waves cannot be written.
void check_rtl_options(const RtlOptions& options);

// This program with these arguments, on the same RTL, as one line for a shell.
[[nodiscard]] std::string replay_line(std::vector<std::string> arguments,
                                      const RtlOptions& options);

[[nodiscard]] Json lockstep_to_json(const LockstepResult& result);
[[nodiscard]] Json mismatch_to_json(const Mismatch& mismatch);

}  // namespace neuristor
