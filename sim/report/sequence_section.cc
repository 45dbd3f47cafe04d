#include "sim/report/sequence_section.h"

#include "sim/flow/eval/backend.h"
#include "sim/report/packed_array.h"

namespace neuristor {
namespace {

// These keep the section under 1 MB.
constexpr int kMostShownSteps = 2000;
constexpr int kMostShownInputs = 64;

// Of one sample, with the same class at each step if it has only one.
std::vector<int> shown_classes(std::vector<int> classes, int steps) {
  classes.resize(steps, classes.back());
  return classes;
}

}  // namespace

Json sequence_section(TrainedRun& run, Dataset samples) {
  Json shown = Json::array();
  samples.keep_first(kShownSequences);
  for (int index = 0; index < std::ssize(samples.lengths); ++index) {
    const Dataset sample = samples.select({&index, 1});
    const std::vector<float> values = sample.inputs(0);
    const int steps = std::min(sample.lengths[0], kMostShownSteps);
    const int inputs = static_cast<int>(values.size()) / sample.lengths[0];
    const auto frames = Eigen::MatrixXf::Map(values.data(), inputs, steps);
    Json entry{
        {"steps", sample.lengths[0]},
        {"inputs", inputs},
        {"signal", packed(frames.topRows(std::min(inputs, kMostShownInputs)).transpose(), 1)}};
    if (run.experiment().has_labels())
      entry["classes"]["true"] = shown_classes(sample.targets(), steps);
    for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed}) {
      if (!runs_at(level, run.graph())) continue;
      entry["classes"][name_of(level)] =
          shown_classes(Backend::at(level).run(run, sample).classes, steps);
    }
    shown.push_back(entry);
  }
  return shown;
}

}  // namespace neuristor
