#include "model/backend/nodes/node_simulator.h"

#include "model/backend/nodes/node_schedule.h"
#include "model/base/error.h"
#include "model/crossbar/noisy_read.h"

namespace neuristor {

NodeSimulator::NodeSimulator(const NodeGraph& graph, const GraphSettings& settings,
                             const HeldWeights& weights, std::vector<int> layers)
    : graph_(graph),
      reads_(weights),
      layers_(std::move(layers)),
      order_(schedule_of(graph, settings.dt_s).order),
      states_(graph.nodes.size()) {
  for (const int node : graph.nodes_of<NeuronModel>()) {
    states_[node].step = discretise(graph.nodes[node], settings);
  }
  constexpr double kMostKept = 1 << 26;
  double kept = 0;
  for (const int node : graph.nodes_of<Delay>()) {
    const GraphNode& delay = graph.nodes[node];
    const Eigen::ArrayXd steps = std::get<Delay>(delay.function).steps(settings.dt_s);
    kept += (steps.maxCoeff() + 1) * delay.inputs;
    if (kept > kMostKept) {
      throw Error("{} delays by {:g} steps of --dt, and the limit is {:.0f} values on their way",
                  delay.title(), steps.maxCoeff(), kMostKept);
    }
    states_[node].delay_steps = steps.cast<int>();
    states_[node].history.resize(delay.inputs, states_[node].delay_steps.maxCoeff() + 1);
  }
}

Eigen::MatrixXd NodeSimulator::run(const Dataset& samples, int first, int /*count*/,
                                   const Observer& observer) {
  const std::vector<float> inputs = samples.inputs(first);
  const Eigen::ArrayXf& output = states_[graph_.output].output;
  Eigen::ArrayXd scores = Eigen::ArrayXd::Zero(graph_.outputs());
  reads_.start(inputs, observer);
  start();
  for (std::span rest(inputs); !rest.empty(); rest = rest.subspan(graph_.inputs()), ++steps_done_) {
    step(rest);
    scores += output.cast<double>();
    for (int layer = 0; const int node : layers_) {
      observer.show(layer++, steps_done_, [&](int neuron) { return state_of(node, neuron); });
    }
    if (observer.on_output)
      observer.on_output(first, steps_done_, {output.data(), output.data() + output.size()});
  }
  return scores;
}

NeuronState NodeSimulator::state_of(int node, int neuron) const {
  if (node == kConstantNode) return {{0}, true};
  const State& state = states_[node];
  const float output = state.output[neuron];
  if (std::holds_alternative<Comparator>(graph_.nodes[node].function))
    return {{state.input[neuron]}, output > 0};
  if (state.neurons.membrane.size() == 0) return {{output}};
  return {{state.neurons.membrane[neuron]}, state.step.spikes() && output > 0};
}

void NodeSimulator::start() {
  steps_done_ = 0;
  for (int node = 0; State& state : states_) {
    state.output.setZero(graph_.nodes[node++].outputs);
    state.neurons.start(state.step);
    state.history.setZero();
  }
  // In a cycle, the first step sees what the weights make of silence.
  for (const int node : graph_.nodes_of<Synapses>()) {
    const auto& synapses = std::get<Synapses>(graph_.nodes[node].function);
    states_[node].output =
        synapses.bias.transpose().replicate(synapses.windows.positions, 1).reshaped();
  }
  for (const int node : graph_.nodes_of<Wire>()) {
    for (const int source : graph_.nodes[node].sources) {
      if (source < node) states_[node].output += states_[source].output;
    }
  }
}

void NodeSimulator::step(std::span<const float> inputs) {
  states_[0].input = Eigen::ArrayXf::Map(inputs.data(), graph_.inputs());
  for (State& state : states_) release_delayed(state);
  for (const int index : order_) {
    const GraphNode& node = graph_.nodes[index];
    State& state = states_[index];
    if (!node.sources.empty()) state.input.setZero(node.inputs);
    for (const int source : node.sources) state.input += states_[source].output;
    std::visit([&](const auto& function) { this->advance(function, state); }, node.function);
    if (!std::isfinite(state.output.sum() + state.neurons.membrane.sum())) {
      throw Error("{} overflowed in step {}", node.title(), steps_done_);
    }
  }
}

void NodeSimulator::advance(const Wire& /*wire*/, State& state) { state.output = state.input; }

void NodeSimulator::advance(const Gain& gain, State& state) {
  state.output = gain.factor * state.input;
}

void NodeSimulator::advance(const Comparator& comparator, State& state) {
  state.output = (state.input > comparator.threshold).cast<float>();
}

void NodeSimulator::advance(const Pool& pool, State& state) {
  const Eigen::Index plane = state.input.size() / pool.channels;
  float* output = state.output.data();
  for (Eigen::Index first = 0; first < state.input.size(); first += plane) {
    for (int position = 0; position < pool.windows.positions; ++position) {
      float sum = 0;
      for (const int tap : pool.windows.at(position)) {
        if (tap != Windows::kPadding) sum += state.input[first + tap];
      }
      *output++ = pool.weight * sum;
    }
  }
}

void NodeSimulator::advance(const NeuronModel& /*model*/, State& state) {
  state.neurons.advance(state.step, state.input, state.output);
}

void NodeSimulator::advance(const Delay& /*delay*/, State& state) const {
  state.history.col(steps_done_ % state.history.cols()) = state.input;
  state.output = (state.delay_steps == 0).select(state.input, state.output);
}

// What earlier steps put into a Delay is there for every node, wherever it comes in the order.
void NodeSimulator::release_delayed(State& state) const {
  const Eigen::Index ring = state.history.cols();
  for (Eigen::Index line = 0; line < state.delay_steps.size(); ++line) {
    const int steps = state.delay_steps[line];
    if (steps > 0) state.output[line] = state.history(line, (steps_done_ + ring - steps) % ring);
  }
}

void NodeSimulator::advance(const Synapses& synapses, State& state) {
  const Windows& windows = synapses.windows;
  auto by_position =
      Eigen::ArrayXXf::Map(state.output.data(), windows.positions, synapses.bias.size());
  Eigen::ArrayXf columns(synapses.bias.size());
  for (int position = 0; position < windows.positions; ++position) {
    if (synapses.is_dense()) {
      gather_above({state.input.data(), state.input.data() + state.input.size()}, 0, rows_);
    } else {
      rows_.clear();
      for (int row = 0; const int tap : windows.at(position)) {
        if (tap != Windows::kPadding && state.input[tap] != 0)
          rows_.push_back({row, state.input[tap]});
        ++row;
      }
    }
    reads_.read(synapses.matrix, rows_, {columns.data(), columns.data() + columns.size()});
    by_position.row(position) = (columns + synapses.bias).transpose();
  }
}

}  // namespace neuristor
