#include "sim/flow/eval/evaluation.h"

#include <fmt/format.h>

#include <atomic>

#include "model/events/event_frames.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "sim/flow/eval/doubts.h"
#include "sim/flow/eval/graph_evaluation.h"
#include "sim/flow/hardware/verification.h"
#include "model/backend/lanes/classify.h"
#include "model/backend/lanes/simulator.h"
#include "model/backend/threshold/threshold_simulator.h"

namespace neuristor {
namespace {

// Outputs that never spike all tie, and the first of them wins.
std::int64_t count_silent(const Network& network, const Dataset& images,
                          const std::vector<int>& classes, int threads) {
  std::vector<int> suspects;
  for (int image = 0; image < images.size(); ++image) {
    if (classes[image] == 0) suspects.push_back(image);
  }
  std::atomic<std::int64_t> silent = 0;
  for_each_group(
      images.select(suspects), threads, ignore_progress,
      [&](const ImageGroup& group, int /*worker*/) {
        Eigen::ArrayXXf reach_mV = Eigen::ArrayXXf::Zero(kLanes, network.circuit.classes());
        Simulator simulator(network);
        for (simulator.start(group.inputs); simulator.step();) {
          const float* v_mV = simulator.v_mV(network.circuit.layer_count() - 1).row().data();
          reach_mV += Eigen::ArrayXXf::Map(v_mV, kLanes, reach_mV.cols()).abs();
        }
        silent += (reach_mV.topRows(std::ssize(group.inputs)) == 0).rowwise().all().count();
      });
  return silent;
}

Evaluation evaluate_layers(TrainedRun& run, Level level, const Dataset& images,
                           const Progress& progress) {
  const auto in = [&](const auto& model) {
    return classify(model, images, run.context().threads, progress);
  };
  if (level < Level::kFixed) {
    const Network network = level == Level::kFloat ? run.network() : run.chip().analog_network();
    const std::vector<int> classes = in(network);
    // A MIF neuron's output is its voltage, which is never silent.
    if (network.circuit.neuron_model != "mif") {
      doubt_silence(level, count_silent(network, images, classes, run.context().threads),
                    images.size());
    }
    return {.classes = classes};
  }
  const FixedResult result = in(run.program());
  if (!run.experiment().has_mif_neurons()) {
    doubt_silence(level, std::ranges::count(result.decisions, 0, &Decision::score), images.size());
  }
  return {.classes = classes_of(result.decisions),
          .details = {{"signals", signals_to_json(result.signals)}}};
}

Evaluation evaluate_threshold(TrainedRun& run, Level level, const EventSet& recordings,
                              const Progress& progress) {
  const ThresholdConfig circuit = run.experiment().threshold_circuit();
  const ThresholdResult result =
      classify(circuit, run.local_rule().rule, run.threshold_layers(circuit, level), recordings,
               run.context().threads, progress);
  if (level != Level::kFixed) return {.classes = classes_of(result.decisions)};
  return {.classes = classes_of(result.decisions),
          .details = {{"signals", signals_to_json(report_signals(run.program(), result.ranges))}}};
}

}  // namespace

Evaluation evaluate(TrainedRun& run, Level level, const Dataset& images) {
  if (run.experiment().is_graph()) return evaluate_graph(run, level, images);
  if (level == Level::kRtl) {
    Verification verification = verify(run, images, {});
    return {.classes = std::move(verification.classes),
            .details = {{"verify", verification.summary}}};
  }
  const Progress progress = run.context().begin(fmt::format("{} level", name_of(level)));
  return run.experiment().has_threshold_neurons()
             ? evaluate_threshold(run, level, events_of(images), progress)
             : evaluate_layers(run, level, images, progress);
}

double checked_accuracy(Level level, std::span<const int> classes, const Dataset& images) {
  doubt_accuracy(level, classes, {images.labels.begin(), images.labels.end()});
  return agreement(classes, images.labels);
}

Json test_samples_to_json(const Dataset& images) {
  Json result{{"samples", images.size()}};
  if (images.was_trained_on) result["tested_on"] = "training";
  return result;
}

Json signals_to_json(std::span<const SignalReport> signals) {
  Json list = Json::array();
  for (const SignalReport& signal : signals) {
    list.push_back({{"layer", signal.layer},
                    {"signal", signal.name},
                    {"bits", signal.bits},
                    {"lowest", signal.lowest},
                    {"highest", signal.highest},
                    {"limit", signal.limit},
                    {"step", signal.step},
                    {"saturations", signal.saturations}});
  }
  return list;
}

}  // namespace neuristor
