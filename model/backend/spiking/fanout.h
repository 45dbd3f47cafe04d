// Each neuron's synapses in a few bundles, so that a spike need not be sent down one at a time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace neuristor {

struct Synapse {
  int pre = 0;
  int post = 0;
  int delay_steps = 0;
  float gain = 1;  // Of a plastic synapse, 1 or -1. Of a fixed one, its current in uA.
};

class Fanout {
 public:
  static constexpr int kBundleSize = 8;

  // Neighbouring synapses of one neuron, with one delay.
  struct Bundle {
    int first;
    std::int16_t size;
    bool is_plain;  // All are plastic, and excite.
  };
  struct DelayedBundle {
    Bundle bundle;
    int delay_steps;
  };

  Fanout() = default;
  // The first `plastic` synapses are the plastic ones.
  Fanout(std::span<const Synapse> synapses, int plastic, int neurons);

  [[nodiscard]] std::span<const DelayedBundle> of(int neuron) const { return bundles_[neuron]; }
  // Of each synapse, and then padding, so that kBundleSize can be read from the start of any
  // bundle.
  [[nodiscard]] std::span<const int> posts() const { return posts_; }

 private:
  std::vector<std::vector<DelayedBundle>> bundles_;
  std::vector<int> posts_;
};

}  // namespace neuristor
