#include "neuristor/flow/evaluation.h"

#include <fmt/format.h>

#include "neuristor/events/event_frames.h"
#include "neuristor/fixed/fixed_simulator.h"
#include "neuristor/flow/graph_evaluation.h"
#include "neuristor/flow/verification.h"
#include "neuristor/network/classify.h"
#include "neuristor/online/threshold_simulator.h"

namespace neuristor {
namespace {

Evaluation evaluate_mif(TrainedRun& run, Level level, const ImageSet& images,
                        const Progress& progress) {
  const auto in = [&](const auto& model) {
    return classify(model, images, run.context().threads, progress);
  };
  if (level == Level::kFloat) return {.classes = in(run.network())};
  if (level == Level::kCrossbar) return {.classes = in(run.chip().analog_network())};
  const FixedResult result = in(run.program());
  return {.classes = classes_of(result.decisions),
          .details = {{"signals", signals_to_json(result.signals)}}};
}

Evaluation evaluate_threshold(TrainedRun& run, Level level, const EventSet& recordings,
                              const Progress& progress) {
  const ThresholdCircuit circuit = run.experiment().threshold_circuit();
  const ThresholdResult result =
      classify(circuit, run.local_rule().rule, run.threshold_layers(circuit, level), recordings,
               run.context().threads, progress);
  if (level != Level::kFixed) return {.classes = classes_of(result.decisions)};
  return {.classes = classes_of(result.decisions),
          .details = {{"signals", signals_to_json(report_signals(run.program(), result.ranges))}}};
}

}  // namespace

Evaluation evaluate(TrainedRun& run, Level level, const ImageSet& images) {
  if (run.experiment().is_graph()) return evaluate_graph(run, level, images);
  if (level == Level::kRtl) {
    Verification verification = verify(run, images, {});
    return {.classes = std::move(verification.classes),
            .details = {{"verify", verification.summary}}};
  }
  const Progress progress = run.context().begin(fmt::format("{} level", name_of(level)));
  return run.experiment().has_threshold_neurons()
             ? evaluate_threshold(run, level, events_of(images), progress)
             : evaluate_mif(run, level, images, progress);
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
