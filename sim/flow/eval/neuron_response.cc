#include "sim/flow/eval/neuron_response.h"

#include <array>
#include <cmath>
#include <vector>

#include "model/base/error.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/run/provenance.h"
#include "sim/flow/hardware/verification.h"
#include "model/backend/lanes/simulator.h"
#include "model/frontend/toml/schema.h"

namespace neuristor {
namespace {

using Trace = std::vector<MifState>;

Trace float_trace(const Network& network, const std::vector<float>& inputs) {
  Trace trace;
  Simulator simulator(network);
  for (simulator.start({&inputs, 1}); simulator.step();) trace.push_back(simulator.state(0, 0, 0));
  return trace;
}

Trace fixed_trace(const CoreProgram& program, const std::vector<float>& inputs, Json& result) {
  Trace trace;
  FixedSimulator simulator(program);
  for (simulator.start(program.encode(inputs)); simulator.step();) {
    trace.push_back(program.decode(simulator.state(0, 0)));
  }
  result["signals"] = signals_to_json(report_signals(program, simulator.ranges()));
  return trace;
}

Trace rtl_trace(const CoreProgram& program, const std::vector<float>& inputs, LockstepPlan plan,
                Json& result) {
  plan.input_codes = [&](int /*sample*/) { return program.encode(inputs); };
  plan.samples = 1;
  plan.keeps_trace = true;
  const LockstepResult lockstep = run_lockstep(program, plan);
  result["mismatches"] = lockstep.mismatch ? lockstep.mismatch->differences.size() : 0;
  if (lockstep.mismatch) result["first_mismatch"] = mismatch_to_json(*lockstep.mismatch);
  Trace trace;
  for (const FixedState& state : lockstep.trace) trace.push_back(program.decode(state));
  return trace;
}

}  // namespace

Json neuron_response(const Experiment& experiment, double alpha_uA, Level level,
                     const Context& context) {
  constexpr double kLargest_uA = 1e6;
  if (std::isnan(alpha_uA) || std::abs(alpha_uA) > kLargest_uA) {
    throw Error("--alpha-uA is {0}, expected a number from -{1:g} to {1:g}", alpha_uA, kLargest_uA);
  }
  if (experiment.has_threshold_neurons())
    throw Error("neuron.kind is threshold, which takes spikes, and no alpha pulse");
  check_experiment(experiment);
  if (level >= Level::kFixed && !experiment.has_mif_neurons()) {
    check_fixed_level(experiment);
    throw Error("at the {} level, this shows only a MIF neuron; a run's report has the others",
                name_of(level));
  }
  Network network{.circuit = experiment.circuit,
                  .weights = {Eigen::MatrixXf::Constant(1, 1, static_cast<float>(alpha_uA))}};
  network.circuit.layers = {1, 1};
  network.circuit.convolutions = {};
  network.circuit.input_uA = 1;
  network.circuit.inject_every_steps = network.circuit.steps;
  const Dataset white_pixel{.height = 1, .width = 1, .pixels = {255}, .labels = {0}};
  const std::vector<float> inputs = white_pixel.inputs(0);
  const auto chip = [&] {
    return map_to_chip(network, experiment.tiles, white_pixel, 1, experiment.seed);
  };
  const auto program = [&] { return quantise(chip(), experiment.fixed, experiment.converters); };

  Json result{{"level", name_of(level)}, {"alpha_uA", alpha_uA}};
  result.update(conditions_of(experiment, level));
  Trace trace;
  switch (level) {
    case Level::kFloat:
      trace = float_trace(network, inputs);
      break;
    case Level::kCrossbar:
      trace = float_trace(chip().analog_network(), inputs);
      break;
    case Level::kFixed:
      trace = fixed_trace(program(), inputs, result);
      break;
    case Level::kRtl:
      trace = rtl_trace(program(), inputs, plan_lockstep(experiment, context), result);
      break;
  }

  std::array<std::vector<double>, 4> columns;
  auto& [t_ms, v_mV, x1, x2] = columns;
  for (const MifState& state : trace) {
    if (!std::isfinite(state.v_mV)) throw Error("the voltage overflowed; lower --alpha-uA");
    t_ms.push_back(static_cast<double>(t_ms.size() + 1) * network.circuit.step_us / 1e3);
    v_mV.push_back(state.v_mV);
    x1.push_back(state.x[0]);
    x2.push_back(state.x[1]);
  }
  result.update({{"t_ms", t_ms}, {"v_mV", v_mV}, {"x1", x1}, {"x2", x2}});
  return result;
}

}  // namespace neuristor
