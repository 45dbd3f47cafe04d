// Tests a spiking network whose weights stay as they are, on all cores.
#pragma once

#include <optional>
#include <vector>

#include "model/backend/spiking/task.h"
#include "model/learning/local/probes.h"

namespace neuristor {

inline constexpr int kNoClass = -1;

// What learning leaves.
struct LearnedWeights {
  std::vector<float> weights_uA;
  std::vector<int> labels{};  // The class of each output. If empty, output n stands for class n.
};

struct EvalConfig {
  const SpikingNetwork& network;
  const Task& task;
  std::optional<CellScale> cells;  // With it, each sample reads the weights with their noise.
  int chip = 0;
  int threads = 1;
  bool is_cued = false;
};

struct EvalResult {
  std::vector<int> answers;
  double accuracy = 0;
  Eigen::MatrixXd mean_spikes;   // Neurons by classes.
  Eigen::MatrixXd first_spikes;  // Likewise, of each class's first sample.
  Eigen::MatrixXd overlaps;      // Only if associative: the class that was shown, by the pattern.
};

// The answer is the class of the output with the most spikes. A tie goes to the class with most
// such outputs, then to the one that finished first, and then to the highest peak. The answer of an
// associative network is the pattern whose cosine with the outputs' spike counts is highest; in a
// cued test, outputs whose input spiked are left out. A sample that wants no output, or several, is
// right if just those spike.
[[nodiscard]] EvalResult evaluate(const EvalConfig& config, const LearnedWeights& learned,
                                  Probes* probes = nullptr);

// Gives each output the class to which it spikes most, on fresh showings of the training samples.
// It gets none unless that is more than `selectivity` times as much as to any other.
[[nodiscard]] std::vector<int> label_outputs(const EvalConfig& config,
                                             const std::vector<float>& weights_uA, int samples,
                                             double selectivity);

}  // namespace neuristor
