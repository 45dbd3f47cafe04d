#include "model/frontend/toml/sequence_network.h"

#include <fmt/format.h>

#include "model/backend/fixed/sequence_datapath.h"
#include "model/backend/sequence/layer_constants.h"
#include "model/backend/sequence/sequence_kernel.h"

namespace neuristor {

std::vector<LayerWiring> sequence_wiring(const NetworkConfig& circuit) {
  std::vector<LayerWiring> layers;
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    LayerWiring& wiring = layers.emplace_back(shape.wiring(layer));
    if (circuit.is_recurrent(layer++))
      wiring.feeds.push_back(Feed::dense(layer, wiring.outputs(), 1));
  }
  return layers;
}

void add_sequence_layers(const Experiment& experiment, NetworkGraph& graph) {
  const NetworkConfig& circuit = experiment.circuit;
  const std::vector<LayerShape> matrix_shapes = circuit.matrix_shapes();
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    const std::string name = fmt::format("layer {}", layer);
    Population population{name, circuit.model_of(layer), shape.neurons(), shape.pool};
    if (population.model == "mif") {
      population.signals = {"v_mV", "x1", "x2", "current_uA"};
      population.spike_level_mV = experiment.spiking.spikes.level_mV;
    } else if (population.model == "lif") {
      population.reset_mV = 0;
    }
    population.gives_spikes = layer_constants(circuit, {}, layer).spikes;
    graph.append(population, {shape});
    // Both projections into a recurrent layer share its matrix.
    graph.matrices.back() = {matrix_shapes[layer]};
    if (circuit.is_recurrent(layer++))
      graph.projections.push_back(
          {name, name, "dense", std::int64_t{shape.columns} * shape.columns});
  }
  graph.inject_every_steps = circuit.inject_every_steps;
  graph.has_frames = circuit.has_frames;
  graph.streams = circuit.streams;
  graph.has_unequal_steps = circuit.has_sequences;
  graph.wiring = sequence_wiring(circuit);
  graph.other_parameters =
      std::int64_t{circuit.total_neurons()} *
      ((circuit.sequence.biases ? 1 : 0) + (circuit.sequence.learnt_tau ? 2 : 0));
  graph.kernel = sequence_kernel(circuit);
  if (graph.obstacles.fixed.empty()) graph.datapath = sequence_datapath(circuit);
  if (experiment.has_mif_neurons()) graph.analog_neurons = {circuit.neuron, circuit.synapse_tau_ms};
}

}  // namespace neuristor
