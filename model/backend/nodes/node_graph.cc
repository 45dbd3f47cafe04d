#include "model/backend/nodes/node_graph.h"

#include "model/base/error.h"

namespace neuristor {
namespace {

// A writer that means a decay to 0 gives a time constant of one step, rounded to a float.
Eigen::ArrayXd leak_of(const Eigen::ArrayXd& tau_s, const GraphNode& node, double dt_s) {
  if (const double shortest_s = tau_s.minCoeff();
      dt_s > shortest_s && !is_same_time(dt_s, shortest_s)) {
    throw Error(
        "the step, {:g} s, is longer than a time constant of {}, {:g} s; give a shorter one with "
        "--dt",
        dt_s, node.title(), shortest_s);
  }
  return (dt_s / tau_s).min(1);
}

// snnTorch writes a gain of tau / dt, so that a step adds the whole input, even if tau is infinite.
Eigen::ArrayXd gain_in_step(const Eigen::ArrayXd& gain, const Eigen::ArrayXd& leak) {
  return gain.isInf().select(1, leak * gain);
}

}  // namespace

bool NodeGraph::has_time() const {
  return std::ranges::any_of(nodes, [](const GraphNode& node) {
    const auto* model = std::get_if<NeuronModel>(&node.function);
    return model != nullptr ? model->leaks() : std::holds_alternative<Delay>(node.function);
  });
}

bool NodeGraph::gives_spikes() const {
  std::vector<bool> spikes(nodes.size(), true);
  for (int index = 0; index <= output; ++index) {
    const GraphNode& node = nodes[index];
    if (const auto* model = std::get_if<NeuronModel>(&node.function)) {
      spikes[index] = model->spikes();
    } else if (!std::holds_alternative<Comparator>(node.function)) {
      spikes[index] = index > 0 && !std::holds_alternative<Synapses>(node.function) &&
                      std::ranges::all_of(node.sources, [&](int source) { return spikes[source]; });
    }
  }
  return spikes[output];
}

LeakyStep discretise(const GraphNode& neurons, const GraphSettings& settings) {
  const auto& model = std::get<NeuronModel>(neurons.function);
  LeakyStep step;
  step.rise_leak = step.current_leak = step.input_gain.setOnes(neurons.outputs);
  step.leak = step.rest.setZero(neurons.outputs);
  step.gain = settings.dt_s * model.r;
  if (model.tau_syn_s.size() > 0) {
    step.current_leak = leak_of(model.tau_syn_s, neurons, settings.dt_s);
    step.input_gain = gain_in_step(model.w_in, step.current_leak);
  }
  if (model.leaks()) {
    step.leak = leak_of(model.tau_mem_s, neurons, settings.dt_s);
    step.gain = gain_in_step(model.r, step.leak);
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
