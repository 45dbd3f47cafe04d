#include "model/learning/triggered/rule_setup.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

#include "model/base/error.h"
#include "model/base/random.h"
#include "model/crossbar/pulse_response.h"
#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

constexpr int kLargestFeedback = (1 << (spec::kFeedbackBits - 1)) - 1;

FeedbackTables::Table to_feedback(const Eigen::MatrixXd& values) {
  return values.array().round().min(kLargestFeedback).max(-kLargestFeedback).cast<std::int8_t>();
}

double learning_rate(const LearnSettings& settings, std::size_t layer) {
  return of_layer(settings.learning_rate, layer) *
         (settings.event_rate_hz == 0 ? settings.continuous_gain : 1);
}

double sample_ms(const NetworkConfig& circuit) { return circuit.steps * circuit.step_us * 1e-3; }

RuleRegisters shared_registers(const LearnSettings& settings, int classes, double visit_ms) {
  const double events_per_visit = settings.event_rate_hz * visit_ms * 1e-3;
  const Word rate = std::llround(std::ldexp(events_per_visit, spec::kEventRateBits));
  if (rate >= power_of_2(spec::kEventRateBits) || (rate == 0 && events_per_visit > 0)) {
    throw Error(
        "learn.event_rate_hz is {:g}, expected 0, or from {:.3g} to below {:g}: a neuron can have "
        "one event every {:g} ms",
        settings.event_rate_hz, std::ldexp(1e3 / visit_ms, -spec::kEventRateBits), 1e3 / visit_ms,
        visit_ms);
  }
  return {.last_class = classes - 1,
          .form = static_cast<Word>(rate == 0 ? EventForm::kContinuous : settings.form),
          .event_rate = rate,
          .theta_shift = settings.control_shift,
          .layers = {}};
}

Word voltage(double value, std::string_view key, const WordLengths& formats) {
  return signed_constant(value, {key, formats.v_frac_bits, formats.v_bits(), "fixed.v_int_bits"});
}

// Theta starts at an error of 1.
LayerRule layer_registers(const LearnSettings& settings, std::size_t layer, double error_unit,
                          const CoreWords& words) {
  const double codes_per_pulse = std::ldexp(of_layer(settings.count_range, layer),
                                            words.converters.dac_bits - 1 - spec::kPulseCountBits);
  const Word theta =
      std::clamp<Word>(std::llround(error_unit), 1, power_of_2(spec::kThetaIntBits - 1));
  return {.theta = theta << spec::kThetaFracBits,
          .width = {},
          .count_shift = std::max<Word>(0, std::llround(std::log2(codes_per_pulse))),
          .box_low = voltage(of_layer(settings.box_low, layer), "learn.box_low", words.formats),
          .box_high = voltage(of_layer(settings.box_high, layer), "learn.box_high", words.formats)};
}

// For a rule that has its layers.
void add_update(Rule& rule, const LearnSettings& settings, std::uint64_t seed) {
  if (!settings.has_whole_pulses()) return;
  rule.has_whole_pulses = true;
  rule.carry_bits = settings.update == Update::kCarry ? settings.carry_bits : 0;
  Random random(seed, StreamId::kDither);
  for (LayerRule& layer : rule.registers.layers)
    layer.seed = random.integer(1, std::numeric_limits<int>::max());
}

}  // namespace

// A wide range makes a pulse coarse, and a narrow one wears the cells and lets them forget. Without
// carries every pulse is noise too, so the balance lies lower. The factors are fitted on N-MNIST.
double usual_weight_range(const LearnSettings& settings, const TileSettings& tiles) {
  if (!settings.has_whole_pulses()) return 0.5;
  return (settings.update == Update::kCarry ? 0.075 : 0.025) * std::sqrt(pulses_in_range(tiles));
}

// A low rate never adds up to a pulse of a coarse cell, and a high one washes the trained weights
// out. So each rate goes half of the way, in ratio, to one that suits the cell.
LearnSettings with_retuning_rates(LearnSettings settings, const TileSettings& tiles) {
  constexpr double kPulsesForFullError = 0.2;
  if (!settings.has_whole_pulses()) return settings;
  const double suited_rate = kPulsesForFullError / pulses_in_range(tiles);
  for (double& rate : settings.learning_rate) rate = std::sqrt(rate * suited_rate);
  return settings;
}

RulePlan plan_local_learning(const ThresholdConfig& circuit, const LearnSettings& settings,
                             const CoreWords& words, std::uint64_t seed) {
  constexpr double kFeedbackOne = 3;  // Leaves room for two deviations of N(1, 1/2).
  const int classes = circuit.settings.classes;
  RulePlan plan{.rule = {shared_registers(settings, classes, circuit.step_ms), {}},
                .layers = {},
                .visit_ms = circuit.step_ms};
  RuleRegisters& registers = plan.rule.registers;
  registers.first_vote_step = circuit.first_vote_step();
  // J stands for J / sqrt(N), and the target for 1.
  registers.target = std::llround(std::sqrt(circuit.layers.back().neurons()));
  const double error_unit = kFeedbackOne * std::pow(registers.target, 2);
  const Converter dac{words.converters.dac_bits, words.converters.dac_range};

  for (std::uint64_t layer = 0; layer < circuit.layers.size(); ++layer) {
    const LayerShape& shape = circuit.layers[layer];
    Random random(seed, StreamId::kFeedback, {layer});
    FeedbackTables::Table readout(classes, shape.neurons());
    Eigen::MatrixXd feedback(classes, shape.neurons());
    for (Eigen::Index entry = 0; entry < readout.size(); ++entry) {
      readout(entry) = random.bits() % 2 == 0 ? 1 : -1;
      feedback(entry) = kFeedbackOne * readout(entry) * (1 + (std::sqrt(0.5) * random.normal()));
    }
    plan.rule.tables.push_back({readout, to_feedback(feedback)});
    registers.layers.push_back(layer_registers(settings, layer, error_unit, words));
    plan.layers.push_back(
        {shape, dac.step(), learning_rate(settings, layer) / error_unit,
         static_cast<double>(circuit.steps) / (circuit.steps - circuit.first_vote_step())});
  }
  add_update(plan.rule, settings, seed);
  return plan;
}

RuleRegisters retuning_registers(const NetworkConfig& circuit, const LearnSettings& settings,
                                 const CoreWords& words) {
  RuleRegisters registers = shared_registers(settings, circuit.classes(), sample_ms(circuit));
  registers.target = voltage(settings.margin_mV, "learn.margin_mV", words.formats);
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    registers.layers.push_back(layer_registers(settings, layer, kLargestFeedback, words));
  }
  return registers;
}

RulePlan plan_retuning(const Network& network, const MappedNetwork& chip,
                       const LearnSettings& settings, const CoreWords& words) {
  const NetworkConfig& circuit = network.circuit;
  const int layers = circuit.layer_count();
  RulePlan plan{.rule = {retuning_registers(circuit, settings, words), {}},
                .layers = {},
                .visit_ms = sample_ms(circuit)};
  plan.rule.tables.resize(layers);
  Eigen::MatrixXd path = Eigen::MatrixXd::Identity(circuit.classes(), circuit.classes());
  for (int layer = layers - 1; layer >= 0; --layer) {
    // A few large weights would round the rest to nothing.
    const double full =
        std::min(path.cwiseAbs().maxCoeff(), 3 * path.norm() / std::sqrt(path.size()));
    plan.rule.tables[layer].feedback = to_feedback(path * (full > 0 ? kLargestFeedback / full : 0));
    if (layer > 0) path *= network.weights[layer].cast<double>();
  }
  for (int layer = 0; layer < layers; ++layer) {
    const MappedLayer& tiles = chip.layers[layer];
    const Converter dac{words.converters.dac_bits,
                        words.converters.dac_range * tiles.dac_range_mV / tiles.row_mV_per_input};
    const double largest_weight = network.weights[layer].cwiseAbs().maxCoeff();
    plan.layers.push_back(
        {.shape = circuit.layer_shapes()[layer],
         .row_per_code = dac.step(),
         .weight_step =
             learning_rate(settings, layer) * largest_weight / kLargestFeedback / dac.range,
         .row_sets_per_pass = static_cast<double>(layer == 0 ? circuit.frames() : circuit.steps)});
  }
  add_update(plan.rule, settings, chip.noise.seed);
  return plan;
}

}  // namespace neuristor
