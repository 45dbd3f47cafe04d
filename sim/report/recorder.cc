#include "sim/report/recorder.h"

#include "model/events/event_frames.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "sim/flow/hardware/verification.h"
#include "model/frontend/nir/core_layers.h"
#include "model/backend/nodes/node_simulator.h"
#include "model/backend/lanes/simulator.h"
#include "model/backend/threshold/threshold_simulator.h"
#include "model/golden/configuration.h"

namespace neuristor {
namespace {

class TraceBuffer {
 public:
  TraceBuffer(const std::vector<WatchedLayer>& layers, int steps) : layers_(layers), steps_(steps) {
    for (const WatchedLayer& layer : layers) {
      const Eigen::MatrixXf blank = Eigen::MatrixXf::Zero(steps, std::ssize(layer.neurons));
      records.push_back({blank, blank, {}});
    }
  }

  // One neuron in one step.
  struct Cursor {
    LayerRecord& record;
    int layer, neuron, step, column;

    void membrane(const char* name, double value) const {
      record.membrane(step, column) = static_cast<float>(value);
      signal(name, value);
    }
    void signal(const char* name, double value) const {
      record.signals.try_emplace(name, record.membrane).first->second(step, column) =
          static_cast<float>(value);
    }
    void spike(bool does) const { record.spikes(step, column) = does ? 1 : 0; }
  };

  template <typename Fill>
  void fill(int layer, int step, Fill fill_in) {
    for (int column = 0; layer < std::ssize(layers_) && column < std::ssize(layers_[layer].neurons);
         ++column) {
      fill_in(Cursor{records[layer], layer, layers_[layer].neurons[column], step, column});
    }
  }

  // Takes a simulator that has started to its end.
  template <typename Stepper, typename Fill>
  void follow(Stepper& simulator, Fill fill_in) {
    for (int step = 0; step < steps_ && simulator.step(); ++step) {
      for (int layer = 0; layer < std::ssize(layers_); ++layer) fill(layer, step, fill_in);
    }
  }

  std::vector<LayerRecord> records;

 private:
  const std::vector<WatchedLayer>& layers_;
  int steps_;
};

using Cursor = TraceBuffer::Cursor;

void enter_mif(const Cursor& at, const MifState& state, double current_uA, double level_mV) {
  at.membrane("v_mV", state.v_mV);
  at.signal("x1", state.x[0]);
  at.signal("x2", state.x[1]);
  at.signal(at.layer == 0 ? "current_uA" : "input_uA", current_uA);
  at.spike(at.step > 0 && state.v_mV > level_mV &&
           at.record.membrane(at.step - 1, at.column) <= level_mV);
}

void record_fixed(TrainedRun& run, const std::vector<float>& inputs, TraceBuffer& sheet) {
  const CoreProgram& program = run.program();
  FixedSimulator simulator(program);
  simulator.start(program.encode(inputs));
  sheet.follow(simulator, [&](const Cursor& at) {
    const FixedState state = simulator.state(at.layer, at.neuron);
    const ProgramLayer& layer = program.layers[at.layer];
    if (layer.leaky.empty()) {
      enter_mif(at, program.decode(state),
                static_cast<double>(state.current) * program.current_step_uA,
                run.experiment().spiking.spikes.level_mV);
      return;
    }
    at.membrane("membrane", layer.membrane(at.neuron, state));
    at.spike((layer.leaky[at.neuron].mode & LeakyConstants::kSpikes) != 0 && state.v > 0);
  });
}

void record_layers(TrainedRun& run, Level level, const std::vector<float>& inputs, TraceBuffer& sheet) {
  const NetworkConfig& circuit = run.experiment().circuit;
  const double level_mV = run.experiment().spiking.spikes.level_mV;
  std::vector<std::optional<float>> thresholds_mV(circuit.layer_count());
  for (int layer = 0; auto& threshold_mV : thresholds_mV)
    threshold_mV = circuit.make_neurons(layer++, 1)->threshold_mV();
  const Network network = level == Level::kFloat ? run.network() : run.chip().analog_network();
  Simulator simulator(network);
  simulator.start({&inputs, 1});
  const bool has_core = run.has_fixed_level();
  sheet.follow(simulator, [&](const Cursor& at) {
    const MifState state = simulator.state(at.layer, at.neuron, 0);
    if (circuit.model_of(at.layer) == "mif") {
      enter_mif(at, state, simulator.current_uA(at.layer, at.neuron, 0), level_mV);
      return;
    }
    const bool spikes = thresholds_mV[at.layer] && simulator.v_mV(at.layer).at(at.neuron, 0) > 0;
    at.membrane("membrane", spikes && has_core ? 0 : state.v_mV);  // The core shows it once reset.
    at.spike(spikes);
  });
}

void record_threshold(TrainedRun& run, Level level, const Dataset& samples, TraceBuffer& sheet) {
  const ThresholdConfig circuit = run.experiment().threshold_circuit();
  const WordLengths& formats = run.experiment().fixed;
  Rule rule = run.local_rule().rule;
  rule.registers.first_vote_step = 0;  // The observer sees nothing before it.
  std::vector<int> steps(circuit.layer_count());
  const auto observe = [&](int layer, const LayerActivity& activity,
                           std::span<const Word> /*votes*/) {
    sheet.fill(layer, steps[layer]++, [&](const Cursor& at) {
      at.membrane("u", std::ldexp(activity.membrane[at.neuron], -formats.v_frac_bits));
      at.spike(activity.membrane[at.neuron] > 0);
    });
  };
  static_cast<void>(ThresholdSimulator(circuit, rule, run.threshold_layers(circuit, level))
                        .decide(events_of(samples).spikes(0), observe));
}

// A graph's filters are a part of the core's neurons, so they are not shown as neurons.
std::vector<int> neuron_nodes(const NodeGraph& graph) {
  std::vector<int> nodes;
  for (const ChainLayer& layer : core_chain(graph).layers) nodes.push_back(layer.neurons);
  return nodes.empty() ? graph.nodes_of<NeuronModel>() : nodes;
}

void record_graph(TrainedRun& run, Level level, const std::vector<float>& inputs, TraceBuffer& sheet) {
  const NodeGraph& graph = run.graph();
  const std::vector<int> nodes = neuron_nodes(graph);
  const auto can_spike = [&](int layer) {
    return std::get<NeuronModel>(graph.nodes[nodes[layer]].function).spikes();
  };
  const Network network = level == Level::kFloat ? run.network() : run.chip().analog_network();
  NodeSimulator simulator(graph, run.experiment().graph, network);
  simulator.start(inputs);
  sheet.follow(simulator, [&](const Cursor& at) {
    at.membrane("membrane", simulator.membrane(nodes[at.layer])[at.neuron]);
    at.spike(can_spike(at.layer) && simulator.output(nodes[at.layer])[at.neuron] > 0);
  });
}

bool record_rtl(TrainedRun& run, Dataset samples, const std::vector<WatchedLayer>& layers,
                TraceBuffer& sheet) {
  const CoreProgram& program = run.program();
  VerifyOptions options;
  std::vector<Word> first_addresses;
  for (int index = 0; const WatchedLayer& layer : layers) {
    const Word first = first_addresses.emplace_back(address_of(program, index++, 0));
    for (const int neuron : layer.neurons) options.traced_addresses.push_back(first + neuron);
  }
  samples.keep_first(1);
  const Verification verification = verify(run, samples, options);
  if (verification.classes.empty()) return false;

  std::map<Word, std::vector<TracedState>> by_address;
  for (const TracedState& state : verification.trace) by_address[state.address].push_back(state);
  const auto enter = [&](const Cursor& at) {
    const TracedState& state = by_address[first_addresses[at.layer] + at.neuron][at.step];
    const ProgramLayer& layer = program.layers[at.layer];
    at.membrane("", layer.leaky.empty() ? std::ldexp(state.u, -program.formats.v_frac_bits)
                                        : layer.membrane(at.neuron, state));
  };
  for (int layer = 0; layer < std::ssize(layers); ++layer) {
    for (int step = 0; step < program.steps; ++step) sheet.fill(layer, step, enter);
  }
  return true;
}

}  // namespace

std::vector<WatchedLayer> Recorder::layers(int most_layers, int most_neurons) const {
  std::vector<WatchedLayer> all;
  if (run_.experiment().is_graph()) {
    for (const int node : neuron_nodes(run_.graph())) {
      all.push_back({run_.graph().nodes[node].title(), run_.graph().nodes[node].outputs, {}});
    }
  } else {
    for (const LayerShape& shape : run_.experiment().layer_shapes()) {
      all.push_back({fmt::format("layer {}", all.size()), shape.neurons(), {}});
    }
  }
  all.resize(std::min<std::size_t>(all.size(), most_layers));
  for (WatchedLayer& layer : all) {
    const std::int64_t count = std::min(layer.size, most_neurons);
    for (std::int64_t index = 0; index < count; ++index) {
      layer.neurons.push_back(static_cast<int>(((2 * index) + 1) * layer.size / (2 * count)));
    }
  }
  return all;
}

std::string_view Recorder::membrane_label() const {
  if (run_.experiment().is_graph()) return "v (the graph's units)";
  return run_.experiment().has_threshold_neurons() ? "U (threshold at 0, no unit)" : "v (mV)";
}

std::string Recorder::spike_rule() const {
  const Experiment& experiment = run_.experiment();
  if (experiment.is_graph() || experiment.has_threshold_neurons() ||
      experiment.circuit.neuron_model != "mif")
    return "";
  return fmt::format("A MIF neuron is marked where it rises through {:g} mV.",
                     experiment.spiking.spikes.level_mV);
}

std::vector<LayerRecord> Recorder::record(Level level, const std::vector<WatchedLayer>& layers) {
  const Experiment& experiment = run_.experiment();
  TraceBuffer sheet(layers, experiment.circuit.steps);
  if (level == Level::kRtl) {
    if (!record_rtl(run_, samples_, layers, sheet)) return {};
  } else if (experiment.has_threshold_neurons()) {
    record_threshold(run_, level, samples_, sheet);
  } else if (level == Level::kFixed) {
    record_fixed(run_, samples_.inputs(0), sheet);
  } else if (experiment.is_graph()) {
    record_graph(run_, level, samples_.inputs(0), sheet);
  } else {
    record_layers(run_, level, samples_.inputs(0), sheet);
  }
  return std::move(sheet.records);
}

}  // namespace neuristor
