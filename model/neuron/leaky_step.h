// A layer of leaky neurons, each with constants of its own.
#pragma once

#include <Eigen/Core>
#include <string>

namespace neuristor {

// One step, for the input x. A filter that a neuron does not have has a leak of 1.
//
//   rise = x + (1 - rise_leak) * rise;   I += input_gain * rise - current_leak * I
//   v += gain * I - leak * (v - rest)
//   spike = v > threshold;   if spike, v = reset + (adds_reset ? v : 0)
struct LeakyStep {
  Eigen::ArrayXd rise_leak, current_leak, input_gain, gain, leak, rest;
  Eigen::ArrayXd threshold, reset;  // Empty if it never spikes.
  bool adds_reset = false;

  [[nodiscard]] bool spikes() const { return threshold.size() > 0; }
};

struct LeakyLayer {
  std::string title;
  LeakyStep step;
  Eigen::ArrayXf bias;       // A part of x.
  bool has_filters = false;  // Before its neurons, apart from their own synapse.
};

}  // namespace neuristor
