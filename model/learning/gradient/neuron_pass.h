// Neurons under given currents, and the derivative of their outputs, for another trainer to use.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/backend/lanes/network_config.h"

namespace neuristor {

// Every array is [step][neuron].
class NeuronPass {
 public:
  // Of the circuit's last layer's model.
  NeuronPass(NetworkConfig circuit, std::size_t steps, std::size_t neurons, int threads);
  NeuronPass(const NeuronPass&) = delete;
  NeuronPass& operator=(const NeuronPass&) = delete;
  ~NeuronPass() = default;

  // From rest. Throws an Error if an output is not finite.
  void forward(std::span<const float> current_uA, std::span<float> output_mV, bool keeps_tape);
  // After a pass that kept its tape, as often as wanted.
  void backward(std::span<const float> by_output, std::span<float> by_current) const;

 private:
  // Calls step(neurons, block, step, from, to) for each step of each block, with rows that it fills
  // from `input` and empties into `output`.
  template <typename Step>
  void sweep(std::span<const float> input, std::span<float> output, bool goes_back,
             Step step) const;
  [[nodiscard]] int units_in(std::size_t block) const;

  NetworkConfig circuit_;
  std::size_t steps_;
  std::size_t neurons_;
  int threads_;
  std::vector<LaneArray> tapes_;  // For each block.
};

}  // namespace neuristor
