// Everything about a network except its weights.
#pragma once

#include <vector>

#include "neuristor/data/image_set.h"
#include "neuristor/network/layer_shape.h"
#include "neuristor/neuron/alpha_synapse.h"
#include "neuristor/neuron/mif.h"

namespace neuristor {

// The first layer is fed through alpha synapses, which receive input_uA * (W x) every
// inject_every_steps. Each later layer gets the current coupling_mS * (W v) from the voltages that
// the layer before it reached in the same step. The class is the output with the largest sum of v.
struct Circuit {
  std::vector<int> layers{784, 100, 10};  // The number of inputs, then of each layer's neurons.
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

  [[nodiscard]] int layer_count() const { return static_cast<int>(layers.size()) - 1; }
  [[nodiscard]] int inputs(int layer) const { return layers[layer]; }
  [[nodiscard]] int neurons(int layer) const { return layers[layer + 1]; }
  [[nodiscard]] int classes() const { return layers.back(); }
  [[nodiscard]] int total_neurons() const;
  [[nodiscard]] std::vector<LayerShape> layer_shapes() const;
  [[nodiscard]] int frames() const {
    return has_frames ? ((steps - 1) / inject_every_steps) + 1 : 1;
  }
  [[nodiscard]] bool starts_frame(int step) const {
    return has_frames ? step % inject_every_steps == 0 : step == 0;
  }

  [[nodiscard]] MifStep neuron_step() const { return discretise(neuron, step_us); }
  [[nodiscard]] AlphaStep synapse_step() const { return {synapse_tau_ms, step_us}; }

  // The current that a unit of W times the layer's input stands for.
  [[nodiscard]] double uA_per_unit(int layer) const { return layer == 0 ? input_uA : coupling_mS; }

  // The first layer's current at each step, for a unit of W x that never changes.
  [[nodiscard]] std::vector<float> input_waveform_uA() const;
};

// Throws an Error if the circuit is unstable or too large.
void check_circuit(const Circuit& circuit);

// Throws an Error if the images or their labels do not fit the layers.
void check_fit(const Circuit& circuit, const ImageSet& images);

}  // namespace neuristor
