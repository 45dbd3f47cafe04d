// The commands that make or use a run. Each returns the object that --json prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/base/level.h"
#include "model/frontend/toml/key_readers.h"
#include "model/store/json.h"
#include "sim/flow/context.h"
#include "sim/flow/hardware/verification.h"
#include "sim/flow/run/learner.h"

namespace neuristor {

struct RunQuery {
  fs::path run;
  std::vector<std::string> overrides;
  std::optional<int> samples;  // 0 is all.

  // The run's experiment with the overrides. Warns of those that none of the readers reads.
  [[nodiscard]] Experiment experiment_for(const RunFolder& folder, Readers readers) const;
};

[[nodiscard]] Json run_command(const RunRequest& request, const Context& context);
[[nodiscard]] Json train_command(const RunRequest& request, const Context& context);
[[nodiscard]] Json learn_command(const RunRequest& request, const LearnOptions& options,
                                 const Context& context);
[[nodiscard]] Json map_command(const RunQuery& query, const Context& context);
[[nodiscard]] Json eval_command(const RunQuery& query, Level level, const Context& context);
[[nodiscard]] Json verify_command(const RunQuery& query, const VerifyOptions& options,
                                  const Context& context);

}  // namespace neuristor
