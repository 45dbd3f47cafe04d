// The order in which the core takes the layers and steps of a sample.
#pragma once

#include <algorithm>

#include "model/golden/register_file.h"

namespace neuristor {

using Cycle = std::int64_t;

struct NeuronPlace {
  Word layer = 0;
  Word neuron = 0;
  Word step = 0;

  bool operator==(const NeuronPlace&) const = default;
};

// Round r has layer l at step r - l, for every layer that has such a step. With the router, it has
// every layer at step r.
class SlotOrder {
 public:
  SlotOrder() = default;
  explicit SlotOrder(const Registers& registers)
      : last_layer_(registers.last_layer),
        last_step_(registers.last_step),
        period_(registers.last_phase + 1),
        lag_(registers.populations.empty() ? 1 : 0),
        always_reads_(registers.always_reads != 0) {}

  [[nodiscard]] bool done() const { return round_ > last_step_ + (lag_ * last_layer_); }
  [[nodiscard]] Word layer() const { return layer_; }
  [[nodiscard]] Word step() const { return round_ - (lag_ * layer_); }
  [[nodiscard]] bool injects() const { return step() % period_ == 0; }
  [[nodiscard]] bool reads_tiles() const { return reads_tiles_; }

  // The latest step that any layer has begun.
  [[nodiscard]] Word head_step() const { return std::min(round_, last_step_); }

  // It must be after the head step, unless it is the last step already.
  void end_with(Word step) { last_step_ = std::min(last_step_, step); }

  void advance() {
    if (++layer_ > last_layer_ || step() < 0)
      layer_ = lag_ * std::max<Word>(0, ++round_ - last_step_);
    reads_tiles_ = layer_ > 0 || always_reads_ || injects();
  }

 private:
  Word last_layer_ = 0;
  Word last_step_ = -1;
  Word period_ = 1;
  Word lag_ = 1;
  bool always_reads_ = false;
  Word round_ = 0;
  Word layer_ = 0;
  bool reads_tiles_ = true;
};

}  // namespace neuristor
