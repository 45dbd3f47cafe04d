// The learner of networks whose weights are matrices, and so can go through every level.
#include <memory>
#include <optional>
#include <vector>

#include "model/base/subprocess.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/toml_network.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/eval/levels.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/hardware/cost_command.h"
#include "sim/flow/run/matrix_job.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

// A fault in these would otherwise show only after the training.
void check_later_steps(const Experiment& experiment, const NetworkGraph& graph) {
  check_cost_assumptions(experiment, graph);
  static_cast<void>(technology_of(experiment));
  if (!runs_at(Level::kFixed, graph)) return;
  static_cast<void>(quantise(graph, {}, experiment.core_words()));
  // Whatever is trained for the core is meant to fit it.
  if (graph.obstacles.gradient.empty()) refuse_if(graph.obstacles.rtl);
  if (!runs_at(Level::kRtl, graph)) return;
  check_build_tools();
  if (experiment.cost.gate_cycles == 0) return;
  check_installed({"yosys", "sta"});
  static_cast<void>(pdk_of(experiment));
}

class MatrixLearner final : public Learner {
 public:
  [[nodiscard]] Json learn(PlannedRun& plan, const LearnOptions& options,
                           const Context& context) const override {
    return MatrixJob(plan, options, context).learn();
  }

  [[nodiscard]] Json run(PlannedRun& plan, const LearnOptions& options,
                         const Context& context) const override {
    const Experiment& experiment = plan.experiment();
    const NetworkGraph graph = network_of(experiment);
    check_later_steps(experiment, graph);
    MatrixJob job(plan, options, context);
    const Json making = experiment.learns() ? job.learn() : job.train();
    Json result = identity_of(plan.start(), experiment, Level::kCrossbar);
    result.update(conditions_of_all_levels(experiment, runs_at(Level::kFixed, graph)));
    result[experiment.learns() ? "learn" : "train"] = making;
    if (making.contains("first_mismatch")) return result;

    TrainedRun run = job.trained_run();
    if (!experiment.learns_on_tiles())
      plan.start().save_tiles(run.chip(), experiment, run.weights());
    result.update(measure_levels(run, job.test_samples()));
    return result;
  }

  [[nodiscard]] Json test(const RunFolder& folder, Experiment experiment, Level level,
                          std::optional<int> samples, const Context& context) const override {
    TrainedRun run(folder, experiment, context);
    const int usual_samples = level == Level::kRtl && experiment.has_labels()
                                  ? experiment.verify.samples
                                  : experiment.data.samples;
    const Dataset tests = load_test_samples(experiment, samples.value_or(usual_samples));
    const Evaluation evaluation = evaluate(run, level, tests);
    const std::vector<int>& classes = evaluation.classes;

    Json result = test_samples_to_json(tests);
    result["samples"] = answered_samples(classes, tests);
    if (!classes.empty()) {
      if (experiment.has_labels()) result["accuracy"] = checked_accuracy(level, classes, tests);
      if (experiment.has_labels() && tests.streams)
        result["accuracy_by_sample"] = accuracy_by_sample(classes, tests);
      result["agreement_with_float"] = agreement(
          classes, level == Level::kFloat ? classes : evaluate(run, Level::kFloat, tests).classes);
    }
    result.update(evaluation.details);
    result["classes"] = classes;
    return result;
  }

  [[nodiscard]] Trial trial(const TrialRequest& request, const Context& context) const override {
    const Dataset tests =
        load_test_samples(request.point, request.samples.value_or(request.point.data.samples));
    // Its chips load their calibration samples once.
    const auto calibration = std::make_shared<std::optional<Dataset>>();
    const auto accuracy = [=, &context](const Experiment& chip) {
      TrainedRun run(request.trained(chip), chip, context);
      if (request.level != Level::kFloat) {
        if (!*calibration) *calibration = run.calibration();
        run.use_calibration(**calibration);
      }
      return accuracy_of(evaluate(run, request.level, tests).classes, tests);
    };
    return {request.point, tests.size(), tests.checksum(), accuracy,
            commonest_share(tests.targets())};
  }
};

}  // namespace

const Learner& matrix_learner() {
  static const MatrixLearner kLearner;
  return kLearner;
}

}  // namespace neuristor
