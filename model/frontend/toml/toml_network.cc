#include "model/frontend/toml/toml_network.h"

#include <cstdint>
#include <map>
#include <string>
#include <tuple>

#include "model/backend/fixed/leaky_datapath.h"
#include "model/backend/fixed/mif_datapath.h"
#include "model/backend/fixed/threshold_datapath.h"
#include "model/backend/lanes/lane_kernel.h"
#include "model/backend/spiking/spiking_network.h"
#include "model/frontend/toml/obstacles.h"
#include "model/frontend/toml/sequence_network.h"
#include "model/learning/triggered/local_learning.h"
#include "model/learning/triggered/retuning.h"
#include "model/neuron/spike.h"

namespace neuristor {
namespace {

std::string layer_name(int layer) { return fmt::format("layer {}", layer); }

// The alpha synapse is the first layer's two filters.
LeakyChain leaky_chain(const NetworkConfig& circuit) {
  const LeakyForm form = leaky_form_of(circuit);
  const AlphaStep alpha = circuit.synapse_step();
  LeakyChain chain{.steps = circuit.steps, .spike_size = kSpike_mV};
  for (int layer = 0; layer < circuit.layer_count(); ++layer) {
    const int neurons = circuit.neurons(layer);
    const auto all = [&](double value) { return Eigen::ArrayXd::Constant(neurons, value); };
    const bool is_first = layer == 0;
    const LeakyStep step{.rise_leak = all(is_first ? alpha.leak : 1),
                         .current_leak = all(is_first ? alpha.leak : 1),
                         .input_gain = all(is_first ? alpha.gain : 1),
                         .gain = all(form.mV_per_uA * circuit.uA_per_unit(layer)),
                         .leak = all(form.leak),
                         .rest = all(0),
                         .threshold = all(form.threshold_mV),
                         .reset = all(0)};
    chain.layers.push_back({layer_name(layer), step, Eigen::ArrayXf::Zero(neurons), is_first});
  }
  if (form.custom_constants) {
    chain.custom_model = circuit.neuron_model;
    chain.custom_constants = *form.custom_constants;
  }
  return chain;
}

void add_layers(const Experiment& experiment, NetworkGraph& graph) {
  const NetworkConfig& circuit = experiment.circuit;
  const bool has_core = graph.obstacles.fixed.empty();
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    Population population{layer_name(layer), circuit.model_of(layer), shape.neurons(), shape.pool};
    if (population.model == "mif") {
      population.signals = {"v_mV", "x1", "x2", layer == 0 ? "current_uA" : "input_uA"};
      population.spike_level_mV = experiment.spiking.spikes.level_mV;
    } else if (has_core) {
      population.reset_mV = 0;
    }
    population.gives_spikes = circuit.make_neurons(layer, 1)->threshold_mV().has_value();
    TileMatrix matrix{.shape = shape, .is_centred = experiment.has_whole_pulses()};
    if (layer++ > 0) matrix.input_range.reset();
    graph.append(population, matrix);
  }
  graph.inject_every_steps = circuit.inject_every_steps;
  graph.has_frames = circuit.has_frames;
  graph.kernel = lane_kernel(circuit);
  if (experiment.has_mif_neurons()) {
    graph.datapath = mif_datapath(circuit);
    graph.analog_neurons = {circuit.neuron, circuit.synapse_tau_ms};
  } else if (has_core) {
    graph.datapath = leaky_datapath(leaky_chain(circuit));
  }
  if (experiment.learns()) {
    graph.rule = retuning(circuit, with_retuning_rates(experiment.learn, experiment.tiles),
                          experiment.core_words());
  }
}

// Weights change as they learn, so the ranges come from the settings and not from calibration.
void add_threshold_layers(const Experiment& experiment, const LoadClassifiers& load_classifiers,
                          NetworkGraph& graph) {
  constexpr float kInitialScale = 0.1F;  // Every neuron then starts inside its box.
  const ThresholdConfig config = experiment.threshold_circuit();
  const double weight_range = config.settings.weight_range > 0
                                  ? config.settings.weight_range
                                  : usual_weight_range(experiment.learn, experiment.tiles);
  for (int layer = 0; const LayerShape& shape : config.layers) {
    graph.append({.name = layer_name(layer++),
                  .model = "threshold",
                  .size = shape.neurons(),
                  .pool = shape.pool,
                  .signals = {"u"},
                  .gives_spikes = true},
                 {.shape = shape,
                  .weight_range = weight_range,
                  .block_range = config.settings.block_range,
                  .initial_scale = kInitialScale,
                  .is_centred = experiment.has_whole_pulses()});
  }
  RulePlan plan =
      plan_local_learning(config, experiment.learn, experiment.core_words(), experiment.seed);
  if (load_classifiers) load_classifiers(plan.rule.tables);
  const ThresholdNetwork network{config, plan.rule.tables, experiment.fixed.v_frac_bits};
  graph.ranges = Ranges::kStated;
  graph.step_us = config.step_ms * 1e3;
  graph.kernel = threshold_kernel(network);
  graph.datapath = threshold_datapath(config);
  graph.rule = local_learning(network, std::move(plan));
  graph.membrane_label = "U (threshold at 0, no unit)";
}

void add_wiring(const SpikingNetwork& network, NetworkGraph& graph) {
  for (int layer = 1; layer < network.layer_count(); ++layer) {
    graph.layers.push_back({layer > network.output_layer() ? "inhibitory" : layer_name(layer - 1),
                            network.circuit.model_of(layer - 1),
                            static_cast<int>(network.layer(layer).size())});
  }
  std::map<std::tuple<int, int, bool>, std::int64_t> counts;
  for (int index = 0; const Synapse& synapse : network.synapses) {
    ++counts[{network.layer_of(synapse.pre), network.layer_of(synapse.post),
              network.is_plastic(index++)}];
  }
  const auto at = [&](int layer) { return layer == 0 ? graph.input : graph.layers[layer - 1]; };
  for (const auto& [ends, count] : counts) {
    const auto [source, target, is_plastic] = ends;
    const bool is_full = count == std::int64_t{at(source).size} * at(target).size;
    graph.projections.push_back(
        {at(source).name, at(target).name, is_full ? "dense" : "sparse", count, is_plastic});
  }
}

}  // namespace

NetworkGraph network_of(const Experiment& experiment, const LoadClassifiers& load_classifiers) {
  const NetworkConfig& circuit = experiment.circuit;
  NetworkGraph graph{.input = {"input", "input", circuit.layers[0]},
                     .steps = circuit.steps,
                     .step_us = circuit.step_us,
                     .obstacles = obstacles_of(experiment)};
  if (experiment.is_spiking()) {
    add_wiring({circuit, experiment.spiking, static_cast<std::uint64_t>(experiment.seed)}, graph);
  } else if (experiment.has_threshold_neurons()) {
    add_threshold_layers(experiment, load_classifiers, graph);
  } else if (experiment.is_sequence_network()) {
    add_sequence_layers(experiment, graph);
  } else {
    add_layers(experiment, graph);
  }
  return graph;
}

Experiment single_neuron(Experiment experiment) {
  if (experiment.has_threshold_neurons()) {
    throw Error("neuron.kind is threshold, which takes spikes, and no alpha pulse");
  }
  check_experiment(experiment);
  NetworkConfig& circuit = experiment.circuit;
  circuit.layers = {1, 1};
  circuit.convolutions = {};
  circuit.sequence = {};
  if (circuit.has_sequences) circuit.has_sequences = circuit.has_frames = circuit.streams = false;
  circuit.input_uA = 1;
  circuit.inject_every_steps = circuit.steps;
  experiment.learn = {};
  experiment.core = {};
  return experiment;
}

}  // namespace neuristor
