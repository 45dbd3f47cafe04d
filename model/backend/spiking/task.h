// What a spiking network is shown, and what it should answer.
#pragma once

#include <Eigen/Core>
#include <compare>
#include <functional>
#include <vector>

namespace neuristor {

struct Spike {
  int step = 0;
  int neuron = 0;

  auto operator<=>(const Spike&) const = default;
};

struct Stimulus {
  std::vector<Spike> spikes;  // In order. These neurons spike whatever their input.
  std::vector<int> wanted;    // The class, or any number of outputs that should spike.
};

// Where spikes are random, each round over the samples gets its own. Safe to use from any thread.
struct Stimuli {
  int size = 0;
  std::function<Stimulus(int sample, int round)> at{};
};

struct Task {
  Stimuli training;
  Stimuli test;
  int classes = 0;  // 0 if nothing is wanted of the network.
  std::uint32_t test_checksum = 0;
  bool tests_on_training = false;
  // Only for images.
  Stimuli cued_test{};  // Empty, or the test with only a part of the pixels.
  int width = 0;
  Eigen::MatrixXd patterns{};  // Inputs by classes: each class's mean image.
};

}  // namespace neuristor
