// A whole sequence network under given inputs, and its derivatives, for another trainer to use.
#pragma once

#include <span>
#include <vector>

#include "model/backend/sequence/sequence_simulator.h"

namespace neuristor {

// Every array is [sample][step][unit], and all samples have the same steps.
class SequencePass {
 public:
  // Throws an Error unless the weights have the shapes that initial_weights() gives.
  SequencePass(NetworkConfig circuit, const Weights& weights, Gradients gradients, int threads);
  SequencePass(const SequencePass&) = delete;
  SequencePass& operator=(const SequencePass&) = delete;
  ~SequencePass() = default;

  // From rest. `v_mV` has an array for each layer. Throws an Error if a voltage is not finite.
  void forward(std::span<const float> inputs, int samples, std::span<const std::span<float>> v_mV);
  // As often as wanted. A layer's `by_v` may be empty, and so may `by_inputs`.
  [[nodiscard]] Weights backward(std::span<const std::span<const float>> by_v,
                                 std::span<float> by_inputs);

 private:
  [[nodiscard]] SequenceSimulator::Samples group(std::size_t index) const;
  // Calls visit(place in an array, place in a row) for each unit of each of the group's samples.
  template <typename Visit>
  void for_each_value(std::size_t index, std::size_t step, std::size_t units, Visit visit) const;
  void go_back(std::size_t index, std::span<const std::span<const float>> by_v,
               std::span<float> by_inputs);

  NetworkConfig circuit_;
  std::vector<LayerWeights> layers_;
  Gradients gradients_;
  int threads_;
  int steps_ = 0;
  std::vector<std::vector<float>> samples_;
  std::vector<SequenceSimulator> groups_;
};

}  // namespace neuristor
