#include "sim/flow/sweep/point_figures.h"

#include "model/base/warning.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/hardware/cost_command.h"

namespace neuristor {
namespace {

Json measure_figures(TrainedRun& run, const FiguresRequest& request) {
  const WarningLog
      hidden;  // They are those of the command's own evaluation, or not about its level.
  Json figures = Json::object();
  Dataset samples;
  try {
    refuse_if(run.graph().obstacles.learning);
    samples = run.training_split().validation;
    if (samples.size() == 0)
      throw Error("no samples were held out; raise train.validation_fraction");
    if (request.samples > 0) samples.keep_first(request.samples);
    figures["validation_accuracy"] =
        accuracy_of(evaluate(run, request.level, samples).classes, samples);
    figures["validation_samples"] = samples.size();
  } catch (const Error& reason) {
    figures = {{"no_validation", reason.what()}};
  }
  try {
    refuse_if(run.graph().obstacles.rtl);
    const bool has_own = samples.size() > 0 && request.point.cost.input == CostInput::kData;
    const Json cost = quick_digital_cost(run, has_own ? samples : cost_samples(request.point));
    for (const char* key : kCostKeys) figures[key] = cost[key];
  } catch (const Error& reason) {
    figures["no_cost"] = reason.what();
  }
  return figures;
}

}  // namespace

Json point_figures(SweepNetworks& networks, SweepJournal& journal, const FiguresRequest& request) {
  const Experiment& point = request.point;
  if (const std::string obstacle = obstacles_of(point).mapping; !obstacle.empty())
    return {{"no_validation", obstacle}, {"no_cost", obstacle}};
  // A technology file may be edited between one command and the next.
  std::string name = fmt::format("figures at {}, on {} samples, of {}\n{}", name_of(request.level),
                                 request.samples, SweepNetworks::network_name(point),
                                 to_toml(changes_from({}, point)));
  if (!point.cost.technology.empty()) name += read_file(point.cost.technology, 1 << 20);
  if (journal.find(name) == nullptr) {
    const Context quiet{.threads = networks.threads()};
    TrainedRun run(networks.trained_run(point), point, quiet);
    journal.add(name, {.figures = measure_figures(run, request)});
  }
  return journal.find(name)->figures;
}

}  // namespace neuristor
