// Everything about a network except its weights.
#pragma once

#include <vector>

#include "model/data/dataset.h"
#include "model/ir/layer_shape.h"
#include "model/neuron/alpha_synapse.h"
#include "model/neuron/neurons.h"

namespace neuristor {

// Any of the first three makes a sequence network, whose equations are in docs/models/sequences.md.
struct SequenceSettings {
  std::vector<int> recurrent{0};  // For each layer, 0 or 1. The last serves those that are left.
  bool biases = false;
  bool learnt_tau = false;
  double row_range_mV = 100;  // An output this far from rest drives its row fully.
};

// The first layer is fed through alpha synapses, which receive input_uA * (W x) every
// inject_every_steps. Each later layer gets the current coupling_mS * (W v) from the outputs v of
// the layer before it in the same step. The class is the last layer's neuron with the largest sum
// of v.
struct NetworkConfig {
  std::vector<int> layers{784, 100, 10};  // The number of inputs, then of each layer's columns.
  double input_uA = 1.5;
  double coupling_mS = 0.02;
  MifSettings neuron;
  double synapse_tau_ms = 0.64;
  int steps = 1000;
  double step_us = 10;
  int inject_every_steps = 100;
  // True for event data, where each injection brings a new x. A sample is then its frames one after
  // another: [frame][input].
  bool has_frames = false;
  Convolutions convolutions{};
  std::string neuron_model = "mif";
  std::string hidden_model = "same";  // Of all layers but the last.
  Parameters neuron_parameters{};
  SequenceSettings sequence{};
  bool has_sequences = false;  // Each sample has its own number of frames, and each is a step.
  bool streams = false;        // Each step has a class.

  [[nodiscard]] bool is_sequence_network() const;
  [[nodiscard]] bool is_recurrent(int layer) const {
    return of_layer(sequence.recurrent, layer) != 0;
  }
  // As layer_shapes(), but a recurrent layer has rows for its own outputs after those of its
  // inputs.
  [[nodiscard]] std::vector<LayerShape> matrix_shapes() const;

  [[nodiscard]] int layer_count() const { return static_cast<int>(layers.size()) - 1; }
  [[nodiscard]] int inputs(int layer) const { return layer_shapes()[layer].inputs(); }
  [[nodiscard]] int neurons(int layer) const { return layer_shapes()[layer].neurons(); }
  [[nodiscard]] int classes() const { return layers.back(); }

  [[nodiscard]] int total_neurons() const;
  [[nodiscard]] std::vector<LayerShape> layer_shapes() const;
  [[nodiscard]] int frames() const {
    return has_frames ? ((steps - 1) / inject_every_steps) + 1 : 1;
  }
  [[nodiscard]] bool starts_frame(int step) const {
    return has_frames ? step % inject_every_steps == 0 : step == 0;
  }

  [[nodiscard]] bool is_dense() const { return convolutions.kernels[0] == 0; }
  [[nodiscard]] const std::string& model_of(int layer) const {
    return layer + 1 >= layer_count() || hidden_model == "same" ? neuron_model : hidden_model;
  }

  // `units` times kLanes neurons of that layer's model.
  [[nodiscard]] std::unique_ptr<Neurons> make_neurons(int layer, int units) const;
  // Throws an Error if their models cannot work with these settings.
  void check_neurons() const;
  // The same span of time, in steps that are this many times as long.
  [[nodiscard]] NetworkConfig coarsened(int multiple) const;
  [[nodiscard]] MifStep neuron_step() const { return discretise(neuron, step_us); }
  [[nodiscard]] AlphaStep synapse_step() const { return {synapse_tau_ms, step_us}; }

  // The current that a unit of W times the layer's input stands for.
  [[nodiscard]] double uA_per_unit(int layer) const { return layer == 0 ? input_uA : coupling_mS; }

  // The gain from a column pair's current to the neuron's, if a unit gives the pair `column_uA`.
  [[nodiscard]] double column_gain(int layer, double column_uA) const {
    return uA_per_unit(layer) / column_uA;
  }
  // The first layer's current at each step, for a unit of W x that never changes.
  [[nodiscard]] std::vector<float> input_waveform_uA() const;
};

// Throws an Error if the circuit is unstable or too large.
void check_circuit(const NetworkConfig& circuit);

// Throws an Error if the images or their labels do not fit the layers.
void check_fit(const NetworkConfig& circuit, const Dataset& images);

}  // namespace neuristor
