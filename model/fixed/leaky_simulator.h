// The `fixed` level of leaky neurons: the core's results, bit for bit, without its clock.
#pragma once

#include "neuristor/fixed/fixed_simulator.h"

namespace neuristor {

class LeakySimulator {
 public:
  // Borrows the program.
  explicit LeakySimulator(const Program& program);

  // Starts one sample from rest. The codes are [step][input].
  void start(std::span<const Word> input_codes);
  // Returns false, and does nothing, once all the steps are done.
  bool step();

  [[nodiscard]] const FixedState& state(int layer, int neuron) const {
    return layers_[layer].neurons[neuron];
  }

  // The DAC codes of the last step that were not 0.
  [[nodiscard]] const SparseVector& driven_rows(int layer) const { return layers_[layer].driven; }

  // Each runs one sample from start to end. The first gives the last layer's outputs in LSBs, as
  // steps by neurons.
  [[nodiscard]] Eigen::MatrixXf respond(std::span<const Word> input_codes);
  [[nodiscard]] Decision decide(std::span<const Word> input_codes);

  // For each layer, over every sample so far.
  [[nodiscard]] const std::vector<SignalRanges>& ranges() const { return ranges_; }

 private:
  struct Layer {
    TileReader reader;
    WordRow rows;
    WordRow drive;
    std::vector<FixedState> neurons;
    SparseVector driven{};
  };

  void step_layer(int index);
  void step_neuron(FixedState& state, Word drive, const LeakyConstants& constants,
                   SignalRanges& ranges) const;

  const Program& program_;
  std::vector<Layer> layers_;
  std::vector<Word> input_codes_;
  std::vector<SignalRanges> ranges_;
  int steps_done_ = 0;
};

}  // namespace neuristor
