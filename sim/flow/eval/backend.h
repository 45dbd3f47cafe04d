// The four levels. Each says whether it can run a network, and runs it.
#pragma once

#include <string>

#include "model/base/level.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

struct Evaluation : Answers {
  Json details = Json::object();  // `signals` from the fixed level on, and `verify` at rtl.
};

class Backend {
 public:
  virtual ~Backend() = default;

  [[nodiscard]] static const Backend& at(Level level);

  // Empty if it can run the network.
  [[nodiscard]] virtual std::string obstacle(const Obstacles& /*obstacles*/) const { return ""; }
  // At the rtl level, the classes and the observer get only the samples before a mismatch.
  [[nodiscard]] virtual Evaluation run(TrainedRun& run, const Dataset& samples,
                                       const Observer& observer = {},
                                       const Progress& progress = ignore_progress) const = 0;
};

[[nodiscard]] inline bool runs_at(Level level, const NetworkGraph& graph) {
  return Backend::at(level).obstacle(graph.obstacles).empty();
}

}  // namespace neuristor
