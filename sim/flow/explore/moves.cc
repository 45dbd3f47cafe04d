#include "sim/flow/explore/moves.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/base/text.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_needs.h"
#include "model/frontend/toml/toml_network.h"

namespace neuristor {
namespace {

constexpr std::array kFewSteps{2, 3, 4, 6, 8, 12};

bool takes_still_images(const Experiment& experiment) {
  return network_of(experiment).analog_neurons && !experiment.circuit.has_frames &&
         !experiment.learns();
}

double value_of(const Experiment& experiment, const std::string& key) {
  const std::vector<Entry> entries = entries_of(experiment);
  return std::stod(std::ranges::find(entries, key, &Entry::key)->value);
}

template <typename Operation>
Move by(const std::string& key, Operation operation, const std::vector<double>& amounts) {
  return {
      key, [=](const Experiment& now) {
        std::vector<SweepPoint> changes(amounts.size());
        std::ranges::transform(amounts, changes.begin(), [&](double amount) {
          return SweepPoint{fmt::format("{}={:.3g}", key, operation(value_of(now, key), amount))};
        });
        return changes;
      }};
}

// The image then enters once, the steps span most of the synapse's pulse, and the fewer they are,
// the stronger the input must be.
std::vector<SweepPoint> other_steps(const Experiment& now) {
  constexpr double kSpanInTaus = 2.5;
  constexpr double kStepsOfUsualInput = 21;
  const int steps = now.circuit.steps;
  const double tau_us = value_of(now, "synapse.tau_ms") * 1e3;
  const double span_us =
      std::min(steps * value_of(now, "simulation.step_us"), kSpanInTaus * tau_us);
  std::vector<SweepPoint> changes;
  for (const int fewer : kFewSteps) {
    if (fewer == steps ||
        (!has_needless_steps(now) && std::abs(std::log(1.0 * fewer / steps)) > 0.5))
      continue;
    changes.push_back(
        {fmt::format("simulation.step_us={:.3g}",
                     std::min(span_us / fewer, value_of(now, "neuron.tau_ms") * 1e3)),
         fmt::format("simulation.inject_every_steps={:g}",
                     std::max<double>(value_of(now, "simulation.inject_every_steps"), fewer)),
         fmt::format("network.input_uA={:.3g}", value_of(now, "network.input_uA") *
                                                    std::min<double>(steps, kStepsOfUsualInput) /
                                                    fewer),
         fmt::format("simulation.steps={}", fewer)});
    if (now.train.step_multiple > 1)
      changes.back().insert(changes.back().begin(), "train.step_multiple=1");
  }
  return changes;
}

// Hidden layers grow and shrink together, in whole groups of the widest core.
std::vector<SweepPoint> other_sizes(const Experiment& now) {
  constexpr int kGroup = 8;
  std::vector<SweepPoint> changes;
  for (const double factor : {0.6, 0.8, 1.25}) {
    std::vector<int> layers = now.circuit.layers;
    for (std::size_t hidden = 1; hidden + 1 < layers.size(); ++hidden)
      layers[hidden] =
          kGroup * std::max(1, static_cast<int>(std::lround(layers[hidden] * factor / kGroup)));
    changes.push_back({fmt::format("network.layers=[{}]", fmt::join(layers, ","))});
  }
  return changes;
}

}  // namespace

bool has_needless_steps(const Experiment& experiment) {
  return takes_still_images(experiment) && experiment.circuit.steps > 2 * kFewSteps.back();
}

std::vector<Move> moves_for(const Experiment& start, bool may_train) {
  std::vector<Move> moves;
  if (may_train && takes_still_images(start)) moves.push_back({"simulation.steps", other_steps});
  if (may_train && !start.learns()) {
    moves.push_back(by("network.input_uA", std::multiplies(), {0.6, 1.6}));
    moves.push_back(by("train.learning_rate", std::multiplies(), {0.5, 2}));
    moves.push_back(by("train.logit_per_mV", std::multiplies(), {0.6, 1.6}));
    moves.push_back(by("train.weight_decay", std::multiplies(), {0.3, 3}));
    moves.push_back({"train.epochs", [epochs = 2 * start.train.epochs](const Experiment& /*now*/) {
                       return std::vector<SweepPoint>{{fmt::format("train.epochs={}", epochs)}};
                     }});
  }
  if (may_train) moves.push_back({"network.layers", other_sizes});
  moves.push_back({"core.skip_rows", [](const Experiment& now) {
                     return std::vector<SweepPoint>{
                         {fmt::format("core.skip_rows={}", !now.core.skip_rows)}};
                   }});
  moves.push_back(by("core.lanes", std::multiplies(), {0.5, 2}));
  for (const char* key :
       {"fixed.current_frac_bits", "fixed.sigmoid_bits", "fixed.reciprocal_bits",
        "fixed.x_frac_bits", "fixed.coefficient_bits", "fixed.v_frac_bits",
        "fixed.current_int_bits", "fixed.v_int_bits", "converters.adc_bits", "converters.dac_bits"})
    moves.push_back(by(key, std::plus(), {-2, -1, 1}));
  moves.push_back(by("converters.adc_range", std::multiplies(), {0.7, 1.4}));
  // On wires without resistance, a larger tile would always seem better.
  const bool has_wires =
      std::min(value_of(start, "wires.row_ohm"), value_of(start, "wires.column_ohm")) > 0;
  for (const char* key : {"tiles.rows", "tiles.columns"})
    moves.push_back(
        by(key, std::multiplies(), has_wires ? std::vector{0.5, 2.0} : std::vector{0.5}));
  std::erase_if(
      moves, [&](const Move& move) { return !unmet_setting(lower_case(move.key), start).empty(); });
  return moves;
}

}  // namespace neuristor
