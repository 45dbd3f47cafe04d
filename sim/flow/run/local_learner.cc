// The learner of networks of any wiring, under a registered rule.
#include <optional>
#include <string>

#include "sim/flow/run/learner.h"
#include "sim/flow/run/local_job.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

class LocalLearner final : public Learner {
 public:
  // It takes little time, so it has no checkpoint, and resuming starts it again.
  [[nodiscard]] Json learn(PlannedRun& plan, const LearnOptions& options,
                           const Context& context) const override {
    const RtlOptions& rtl = options.lockstep;
    if (!options.weights.empty() || !rtl.rtl.empty() || !rtl.waves.empty() || rtl.gates) {
      throw Error("--weights, --rtl, --waves and --gates need learn.rule={}", kErrorTriggered);
    }
    LocalJob job(plan.experiment(), context);
    Json result = job.learn(plan.start(context));
    plan.finish();
    for (const char* file : {"picture", "probes"}) {
      if (result.contains(file))
        result[file] = plan.start().path() / result[file].get<std::string>();
    }
    return result;
  }

  // What learns on cells learns again on ideal weights, to show what the cells cost.
  [[nodiscard]] Json run(PlannedRun& plan, const LearnOptions& options,
                         const Context& context) const override {
    const Experiment& experiment = plan.experiment();
    const Json learning = learn(plan, options, context);
    Json result = identity_of(plan.start(), experiment, experiment.learn.level);
    result["learn"] = learning;
    if (!learning.contains("accuracy")) return result;
    result["samples"] = learning["samples"];
    if (experiment.learns_on_tiles()) {
      result["accuracy"]["float"] = LocalJob(experiment, context).accuracy_at(Level::kFloat);
    }
    result["accuracy"][name_of(experiment.learn.level)] = learning["accuracy"];
    return result;
  }

  [[nodiscard]] Json test(const RunFolder& folder, Experiment experiment, Level level,
                          std::optional<int> samples, const Context& context) const override {
    experiment.data.samples = samples.value_or(experiment.data.samples);
    experiment.spiking.probes = {};
    return LocalJob(experiment, context).test(folder, level);
  }

  // Each chip learns for itself, and nothing is stored.
  [[nodiscard]] Trial trial(const TrialRequest& request, const Context& context) const override {
    Experiment point = request.point;
    point.data.samples = request.samples.value_or(point.data.samples);
    const LocalJob job(point, context);
    return {point, job.task().test.size, job.task().test_checksum,
            [&context, level = request.level](const Experiment& chip) {
              return LocalJob(chip, context).accuracy_at(level);
            }};
  }
};

}  // namespace

const Learner& local_learner() {
  static const LocalLearner kLearner;
  return kLearner;
}

}  // namespace neuristor
