// The states that the untimed fixed level gives, for comparison with the core's trace port.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "sim/eda/lockstep/batch_result.h"

namespace neuristor {

// The core works on several steps at once, one in each layer. So the fixed level runs only as far
// ahead as the first layer, and the other layers' states wait their turn.
class FixedTrace {
 public:
  // Borrows the program, which has MIF or leaky neurons.
  FixedTrace(const CoreProgram& program, InputCodes input_codes, int first_sample);

  // Takes the core's next update, of samples that run back to back. The mismatch has no cycle yet.
  [[nodiscard]] std::optional<Mismatch> check(const TracedState& rtl);

  // Of the samples that it has finished.
  [[nodiscard]] const std::vector<Decision>& decisions() const { return decisions_; }

 private:
  struct Layer {
    Word first_address = 0;
    int neurons = 0;
    std::deque<std::vector<FixedState>> steps{};
    int checked_neurons = 0;  // Of the first of those.
    int checked_steps = 0;
  };

  void run_step();

  int steps_;
  InputCodes input_codes_;
  int first_sample_;
  FixedSimulator simulator_;
  int steps_done_ = 0;
  std::vector<Layer> layers_;
  std::vector<Decision> decisions_;
};

}  // namespace neuristor
