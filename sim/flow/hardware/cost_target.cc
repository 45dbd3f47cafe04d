#include "sim/flow/hardware/cost_target.h"

#include <string>
#include <vector>

#include "model/frontend/samples.h"
#include "model/frontend/toml/toml_network.h"

namespace neuristor {

CostTarget::CostTarget(const RunQuery& query, Readers readers, const Context& context) {
  std::vector<std::string> overrides = query.overrides;
  if (query.samples) {
    constexpr int kMostSamples = 10'000;
    overrides.push_back(
        fmt::format("cost.samples={}", *query.samples == 0 ? kMostSamples : *query.samples));
  }
  if (RunFolder::is_run(query.run)) {
    folder_ = RunFolder::open(query.run);
    run_.emplace(*folder_, experiment_with(*folder_, overrides), context);
  } else {
    constexpr int kCalibrationSamples = 16;
    Experiment experiment = load_experiment(query.run, overrides);
    if (experiment.cost.input == CostInput::kData) experiment.cost.input = CostInput::kRandom;
    const NetworkGraph graph = network_of(experiment);
    refuse_if(graph.obstacles.mapping);
    run_.emplace(experiment, LoadedNetwork{graph, graph.initial_weights(experiment.seed)}, context);
    run_->use_calibration(stand_in(experiment, CostInput::kRandom, kCalibrationSamples));
  }
  warn_of_unread(query.overrides, readers, &run_->experiment());
}

}  // namespace neuristor
