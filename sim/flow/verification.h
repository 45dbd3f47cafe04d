// The RTL against the golden model, on a run's test images.
#pragma once

#include <filesystem>
#include <vector>

#include "neuristor/cosim/lockstep.h"
#include "neuristor/flow/trained_run.h"
#include "neuristor/store/json.h"

namespace neuristor {

struct VerifyOptions {
  int first_sample = 0;
  fs::path rtl;    // If empty, the project's own.
  fs::path waves;  // If empty, none.
};

struct Verification {
  std::vector<int> classes;
  Json summary;
};

// Checks the images from first_sample to the end.
[[nodiscard]] Verification verify(TrainedRun& run, const ImageSet& images,
                                  const VerifyOptions& options);

// A plan with the experiment's seed and stalls, and as yet no samples.
[[nodiscard]] LockstepPlan plan_lockstep(const Experiment& experiment, const Context& context);

[[nodiscard]] Json mismatch_to_json(const Mismatch& mismatch);

}  // namespace neuristor
