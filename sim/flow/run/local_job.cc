#include "sim/flow/run/local_job.h"

#include "model/backend/spiking/image_coding.h"
#include "model/backend/spiking/stimulus_file.h"
#include "model/data/shapes.h"
#include "model/learning/local/training.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/eval/levels.h"
#include "sim/flow/run/spiking_picture.h"

namespace neuristor {
namespace {

Task load_task(const Experiment& experiment, const SpikingNetwork& network, bool is_supervised) {
  const DataSettings& data = experiment.data;
  const auto images = [&](Split split) {
    return experiment.data_kind == DataKind::kShapes ? shape_images(split, data.samples)
                                                     : load_images(data, split);
  };
  Task task = experiment.data_kind == DataKind::kStimuli
                  ? file_task(network, data.path, is_supervised, data.samples)
                  : image_task(network, images(Split::kTrain), images(Split::kTest));
  if (const int most = experiment.learn.epoch_samples; most > 0) {
    task.training.size = std::min(task.training.size, most);
  }
  return task;
}

// Empty unless each sample has one class.
std::vector<int> labels_in(const Stimuli& test) {
  std::vector<int> labels;
  for (int sample = 0; sample < test.size; ++sample) {
    const std::vector<int> wanted = test.at(sample, 0).wanted;
    if (wanted.size() != 1) return {};
    labels.push_back(wanted[0]);
  }
  return labels;
}

Json confusion_in(const Stimuli& test, const EvalResult& result) {
  const std::vector<int> labels = labels_in(test);
  return labels.empty() ? Json::array() : confusion_of(result.answers, labels);
}

void doubt_result(const Task& task, const EvalResult& result, Level level) {
  const std::vector<int> labels = labels_in(task.test);
  if (task.classes == 0 || labels.empty()) return;
  doubt_silence(level, std::ranges::count(result.answers, kNoClass), task.test.size);
  doubt_accuracy(level, result.answers, labels);
}

Json result_to_json(const EvalResult& result) {
  Json json{{"accuracy", result.accuracy}};
  for (const auto& row : result.overlaps.rowwise()) {
    json["overlaps"].push_back(std::vector<double>(row.begin(), row.end()));
  }
  return json;
}

}  // namespace

LocalJob::LocalJob(const Experiment& experiment, const Context& context)
    : experiment_(experiment),
      context_(context),
      network_(experiment.circuit, experiment.spiking, experiment.seed),
      is_supervised_(new_rule()->is_supervised()),
      task_(load_task(experiment, network_, is_supervised_)),
      probes_(network_, std::int64_t{experiment.learn.epochs} * task_.training.size,
              task_.test.size) {}

std::unique_ptr<PlasticityRule> LocalJob::new_rule() const {
  return RuleRegistration::find(experiment_.learn.rule)(network_, experiment_.learn.parameters);
}

std::optional<TileSettings> LocalJob::tiles_at(Level level) const {
  return level == Level::kFloat ? std::nullopt : std::optional(experiment_.tiles);
}

WeightStore LocalJob::first_weights(Level level) const {
  return {network_, tiles_at(level), experiment_.learn.solve_wires_every};
}

EvalConfig LocalJob::config_at(Level level) const {
  EvalConfig config{network_, task_, std::nullopt, experiment_.tiles.chip, context_.threads};
  if (const auto tiles = tiles_at(level)) config.cells.emplace(network_.settings.weights, *tiles);
  return config;
}

LearnedWeights LocalJob::learned_in(const WeightStore& weights, Level level) const {
  LearnedWeights learned{weights.final_uA()};
  if (!is_supervised_ && task_.classes > 0 &&
      network_.settings.wiring.pattern != WiringPattern::kAssociative) {
    learned.labels =
        label_outputs(config_at(level), learned.weights_uA, experiment_.learn.label_samples,
                      experiment_.learn.label_selectivity);
  }
  return learned;
}

void LocalJob::train(WeightStore& weights) {
  neuristor::train({network_, task_.training, experiment_.learn.epochs, probes_}, *new_rule(),
                   weights, context_.begin("learning"));
}

LocalJob::Results LocalJob::test(const LearnedWeights& learned, Level level, Probes* probes) const {
  EvalConfig config = config_at(level);
  Results results{
      {{"samples", task_.test.size}, {"tested_on", task_.tests_on_training ? "training" : "test"}},
      evaluate(config, learned, probes)};
  if (task_.classes > 0) results.json.update(result_to_json(results.whole));
  if (task_.classes > 0) results.json["confusion"] = confusion_in(task_.test, results.whole);
  if (task_.cued_test.size == 0) return results;
  config.is_cued = true;
  results.cued = evaluate(config, learned);
  results.json["cued"] = result_to_json(*results.cued);
  results.json["cued"]["cue"] = network_.settings.coding.cue;
  return results;
}

Json LocalJob::learn(const RunFolder& folder) {
  const Level level = experiment_.learn.level;
  const EvalConfig config = config_at(level);
  WeightStore weights = first_weights(level);
  const Json control = test(learned_in(weights, level), level).json;
  const Stopwatch stopwatch;
  train(weights);
  const double learning_s = stopwatch.elapsed_s();
  const LearnedWeights learned = learned_in(weights, level);
  const Results tested = test(learned, level, &probes_);

  doubt_result(task_, tested.whole, level);
  const WeightCounts& counts = weights.counts();
  Json result{{"rule", experiment_.learn.rule}, {"level", name_of(level)}};
  result.update(tested.json);
  result.update({{"without_plasticity", control},
                 {"lessons", probes_.training_steps()},
                 {"learning_s", learning_s},
                 {"plastic_synapses", network_.cells.size()},
                 {"error_events", counts.neuron_updates},
                 {"device_writes", counts.changed_weights}});
  if (config.cells) {
    result.update(
        {{"device_pulses", counts.cells.pulses}, {"write_energy_uJ", counts.cells.energy_uJ}});
  }
  if (task_.width > 0) {
    result["picture"] = folder.save_picture(
        draw_learning(config, learned, tested.whole, tested.cued.value_or(tested.whole)));
  }
  if (!probes_.is_empty()) result["probes"] = folder.save_probes(probes_.to_npz(config.cells));
  folder.save_synapses(network_, learned);
  return result;
}

double LocalJob::accuracy_at(Level level) {
  if (task_.classes == 0) throw Error("the stimuli have no targets, so there is no accuracy");
  WeightStore weights = first_weights(level);
  train(weights);
  return evaluate(config_at(level), learned_in(weights, level)).accuracy;
}

Json LocalJob::test(const RunFolder& folder, Level level) const {
  if (tiles_at(level) && !experiment_.learns_on_tiles()) {
    throw Error("{}: has learnt ideal weights; for cells, learn with --level crossbar",
                folder.path().string());
  }
  const Results tested = test(folder.load_synapses(network_), level);
  doubt_result(task_, tested.whole, level);
  Json result = tested.json;
  result["classes"] = tested.whole.answers;
  return result;
}

}  // namespace neuristor
