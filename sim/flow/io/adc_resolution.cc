#include "sim/flow/io/adc_resolution.h"

#include <algorithm>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/base/error.h"
#include "model/frontend/samples.h"
#include "sim/flow/eval/backend.h"

namespace neuristor {
namespace {

bool has_loop(std::span<const LayerWiring> layers) {
  return std::ranges::any_of(layers, [&](const LayerWiring& layer) {
    return std::ranges::any_of(
        layer.feeds, [&](const Feed& feed) { return feed.source > &layer - layers.data(); });
  });
}

// As many as run in about a second.
int affordable_samples(const NetworkGraph& graph) {
  constexpr double kMostUpdates = 2e7;
  constexpr double kMostSamples = 400;
  double updates = 0;
  for (const Population& layer : graph.layers) updates += 1.0 * layer.size * graph.steps;
  return static_cast<int>(std::clamp(kMostUpdates / updates, 1.0, kMostSamples));
}

}  // namespace

std::string fit_adc_bits(const ImportedGraph& imported, Experiment& experiment,
                         const Context& context) try {
  constexpr int kMostBits = 16;
  constexpr double kEnough = 0.995;
  constexpr double kWorthIt = 0.97;
  TrainedRun run(experiment, network_of(imported, experiment), context);
  if (!has_loop(run.graph().wiring)) return "";
  const int count = affordable_samples(run.graph());
  const bool has_data = run.calibration().size() > 0;
  Dataset samples = has_data ? run.calibration() : stand_in(experiment, CostInput::kRandom, count);
  samples.keep_first(count);
  if (!has_data) run.use_calibration(samples);

  const std::vector<int> unrounded = Backend::at(Level::kCrossbar).run(run, samples).classes;
  const auto agreement_with = [&](int bits) {
    CoreWords words = experiment.core_words();
    words.converters.adc_bits = bits;
    const CoreProgram program = quantise(run.graph(), run.chip(), words);
    return agreement(run_samples(fixed_engines(program), samples, context.threads).classes,
                     unrounded);
  };
  int& bits = experiment.converters.adc_bits;
  const int usual_bits = bits;
  const double usual = agreement_with(bits);
  const double best = usual < kEnough ? agreement_with(kMostBits) : usual;
  if (best <= usual || best < kWorthIt) return "";
  do {
    ++bits;
  } while (bits < kMostBits && agreement_with(bits) < std::min(best, kEnough));
  if (!has_data)
    bits = std::min(bits + 1, kMostBits);  // Real samples may be longer, and stray further.
  return fmt::format(
      "converters.adc_bits is {0}, because with {1} the graph's loop changes the class of {2:.1f}% "
      "of {3} samples of {4}; each bit adds to the cost of the ADCs, and --set "
      "converters.adc_bits={1} goes back",
      bits, usual_bits, 100 * (1 - usual), samples.size(),
      has_data ? "your data" : "random spikes");
} catch (const Error&) {
  return "";  // A constant that does not fit the core is refused when the fixed level is asked for.
}

}  // namespace neuristor
