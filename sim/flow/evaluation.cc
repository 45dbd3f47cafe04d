#include "neuristor/flow/evaluation.h"

#include <fmt/format.h>

#include "neuristor/fixed/fixed_simulator.h"
#include "neuristor/flow/verification.h"
#include "neuristor/network/classify.h"

namespace neuristor {

Evaluation evaluate(TrainedRun& run, Level level, const ImageSet& images) {
  const Context& context = run.context();
  const auto in = [&](const auto& model) {
    return classify(model, images, context.threads,
                    context.begin(fmt::format("{} level", name_of(level))));
  };
  if (level == Level::kFloat) return {.classes = in(run.network())};
  if (level == Level::kCrossbar) return {.classes = in(run.chip().analog_network())};
  if (level == Level::kFixed) {
    const FixedResult result = in(run.program());
    return {.classes = classes_of(result.decisions),
            .details = {{"signals", signals_to_json(result.signals)}}};
  }
  Verification verification = verify(run, images, {});
  return {.classes = std::move(verification.classes),
          .details = {{"verify", verification.summary}}};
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
                    {"saturations", signal.saturations}});
  }
  return list;
}

}  // namespace neuristor
