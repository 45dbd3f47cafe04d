#include "sim/flow/eval/levels.h"

#include "model/store/run_tensors.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/hardware/cost_command.h"

namespace neuristor {

Json mapping_to_json(const MappedNetwork& chip) {
  Json layers = Json::array();
  for (const MappedLayer& layer : chip.layers) {
    layers.push_back({{"inputs", layer.tiles.inputs},
                      {"outputs", layer.tiles.outputs},
                      {"tiles", layer.tiles.tiles.size()},
                      {"dac_range_mV", layer.dac_range_mV},
                      {"adc_range_uA", layer.adc_range_uA}});
  }
  Json result{{"tiles", chip.tile_count()}};
  result.update(writes_to_json(chip.writes()));
  result["layers"] = layers;
  return result;
}

Json confusion_of(std::span<const int> answers, std::span<const int> labels) {
  constexpr int kMostClasses = 256;
  const int classes = std::max(std::ranges::max(answers), std::ranges::max(labels)) + 1;
  if (classes > kMostClasses) return Json::array();
  const bool lacks_some = std::ranges::min(answers) < 0;
  std::vector counts(classes, std::vector<int>(classes + (lacks_some ? 1 : 0)));
  for (std::size_t sample = 0; sample < answers.size(); ++sample) {
    if (labels[sample] != kNoLabel)
      ++counts[labels[sample]][answers[sample] < 0 ? classes : answers[sample]];
  }
  return counts;
}

Json measure_levels(TrainedRun& run, Dataset images) {
  const std::vector<int> labels = images.targets();
  Json result = test_samples_to_json(images);
  bool is_in_doubt = false;
  Json confusion = Json::object();
  std::vector<int> float_classes;
  for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed}) {
    if (!runs_at(level, run.graph())) continue;
    const Evaluation evaluation = evaluate(run, level, images);
    if (level == Level::kFloat) float_classes = evaluation.classes;
    if (run.experiment().has_labels()) {
      result["accuracy"][name_of(level)] = score_of(evaluation.classes, labels).accuracy();
      is_in_doubt = is_in_doubt || doubt_accuracy(level, evaluation.classes, labels, images.size());
      confusion[name_of(level)] = confusion_of(evaluation.classes, labels);
    }
    result["agreement_with_float"][name_of(level)] = agreement(evaluation.classes, float_classes);
    result.update(evaluation.details);
  }
  result["confusion"] = confusion;
  result["map"] = mapping_to_json(run.chip());

  images.keep_first(run.experiment().verify.samples);
  if (runs_at(Level::kRtl, run.graph())) result["verify"] = verify(run, images, {}).summary;
  if (!result.contains("verify") || result["verify"]["mismatches"] == 0)
    result["cost"] = cost_of(run);
  return result;
}

}  // namespace neuristor
