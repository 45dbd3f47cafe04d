#include "neuristor/graph/graph.h"

#include "neuristor/base/error.h"

namespace neuristor {
namespace {

// A writer that means a decay to 0 gives a time constant of one step, rounded to a float.
Eigen::ArrayXd leak_of(const Eigen::ArrayXd& tau_s, const GraphNode& node, double dt_s) {
  constexpr double kRounding = 1e-5;
  if (dt_s > tau_s.minCoeff() * (1 + kRounding)) {
    throw Error("--dt is {:g} s, which is longer than a time constant of {}, {:g} s", dt_s,
                node.title(), tau_s.minCoeff());
  }
  return (dt_s / tau_s).min(1);
}

}  // namespace

bool Graph::has_time() const {
  return std::ranges::any_of(nodes, [](const GraphNode& node) {
    const auto* model = std::get_if<NeuronModel>(&node.function);
    return model != nullptr ? model->leaks() : std::holds_alternative<Delay>(node.function);
  });
}

NeuronStep discretise(const GraphNode& neurons, const GraphSettings& settings) {
  const auto& model = std::get<NeuronModel>(neurons.function);
  NeuronStep step;
  step.current_leak = step.input_gain.setOnes(neurons.outputs);
  step.leak = step.rest.setZero(neurons.outputs);
  step.gain = settings.dt_s * model.r;
  if (model.tau_syn_s.size() > 0) {
    step.current_leak = leak_of(model.tau_syn_s, neurons, settings.dt_s);
    step.input_gain = step.current_leak * model.w_in;
  }
  if (model.leaks()) {
    step.leak = leak_of(model.tau_mem_s, neurons, settings.dt_s);
    step.gain = step.leak * model.r;
    step.rest = model.v_leak;
  }
  if (!model.spikes()) return step;

  step.threshold = model.v_threshold;
  step.adds_reset = settings.reset != Reset::kValue;
  step.reset = step.adds_reset ? -model.v_threshold : model.v_reset;
  if (settings.reset != Reset::kSubtractNext) return step;
  if (step.leak.maxCoeff() == 1) {
    throw Error("graph.reset is subtract_next, but {} keeps nothing until the next step",
                neurons.title());
  }
  step.reset /= 1 - step.leak;  // It has decayed to the threshold by then.
  return step;
}

}  // namespace neuristor
