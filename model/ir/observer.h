// What can be watched while a network runs, at any level.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "model/simd/sparse_products.h"

namespace neuristor {

// One neuron after a step, in real units.
struct NeuronState {
  // The membrane, two further states, and the input current. Population::signals names them.
  std::array<double, 4> values{};
  bool spikes = false;

  [[nodiscard]] double membrane() const { return values[0]; }
};

// Any part may be left out. With on_step or on_read, samples run one after another on one thread.
struct Observer {
  std::vector<std::vector<int>> neurons{};  // Those of each layer that on_step sees, ascending.
  std::function<void(int layer, int step, std::span<const NeuronState>)> on_step{};
  // The rows are DAC codes at the fixed level, and below it the inputs themselves.
  std::function<void(int matrix, std::span<const SparseEntry> rows)> on_read{};
  std::function<void(int sample, int step, std::span<const float> outputs)> on_output{};

  // For engines. `state_of` takes a neuron's index.
  template <typename StateOf>
  void show(int layer, int step, StateOf state_of) const {
    if (layer >= std::ssize(neurons)) return;
    std::vector<NeuronState> states;
    states.reserve(neurons[layer].size());
    for (const int neuron : neurons[layer]) states.push_back(state_of(neuron));
    on_step(layer, step, states);
  }
};

}  // namespace neuristor
