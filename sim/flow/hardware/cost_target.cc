#include "sim/flow/hardware/cost_target.h"

#include <algorithm>

#include "model/frontend/toml/experiment_text.h"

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
    warn_of_unread(query.overrides, readers, &run_->experiment());
    return;
  }
  Experiment experiment = load_experiment(query.run, overrides);
  check_not_spiking(experiment);
  warn_of_unread(query.overrides, readers, &experiment);
  if (experiment.cost.input == CostInput::kData) experiment.cost.input = CostInput::kRandom;
  folder_ = RunFolder::create(scratch_.emplace().path(), {query.run.stem(), {}}, experiment);
  run_.emplace(*folder_, experiment, context,
               experiment.has_threshold_neurons()
                   ? initial_weights(experiment.threshold_circuit(), experiment.seed)
                   : initial_weights(experiment.circuit, experiment.seed));
  constexpr int kCalibrationSamples = 16;
  std::optional<Dataset> calibration =
      stand_in(experiment, CostInput::kRandom, kCalibrationSamples);
  run_->share_calibration(calibration);
  run_->use_chip(run_->program_chip());
}

CostInput cost_input_of(const Experiment& experiment) {
  const CostInput input = experiment.cost.input;
  return input == CostInput::kData && !experiment.has_input() ? CostInput::kRandom : input;
}

Dataset cost_samples(const Experiment& experiment) {
  constexpr int kMostStandIns = 16;  // More would say nothing new.
  const CostInput input = cost_input_of(experiment);
  return input == CostInput::kData
             ? load_test_samples(experiment, experiment.cost.samples)
             : stand_in(experiment, input, std::min(experiment.cost.samples, kMostStandIns));
}

Workload workload_of(TrainedRun& run, const Dataset& images) {
  if (!run.experiment().has_threshold_neurons() ||
      run.experiment().cost.input == CostInput::kData) {
    return {input_codes_of(run, images), images.size()};
  }
  return {[images](int sample) {
            const std::vector<float> spikes = images.inputs(sample);
            return std::vector<Word>(spikes.begin(), spikes.end());
          },
          images.size()};
}

}  // namespace neuristor
