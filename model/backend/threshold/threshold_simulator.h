// Runs a network of threshold neurons on one recording at a time, at any level below rtl.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/base/progress.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "model/backend/threshold/threshold_layer.h"

namespace neuristor {

class ThresholdSimulator {
 public:
  using MakeLayer = std::function<std::unique_ptr<ThresholdLayer>(int layer)>;
  // Called after each step of each layer, from the end of the burn-in on, with that layer's J S.
  // A layer may be many steps ahead of the next.
  using Observer =
      std::function<void(int layer, const LayerActivity&, std::span<const Word> votes)>;

  // Borrows the rule, for its classifiers.
  ThresholdSimulator(const ThresholdConfig& circuit, const Rule& rule,
                     const MakeLayer& make_layer);

  // The class is the one with the most votes from the last layer.
  [[nodiscard]] Decision decide(const SpikeTrain& recording, const Observer& observer = nullptr);

  [[nodiscard]] SignalRanges ranges(int layer) const { return layers_[layer]->ranges(); }

 private:
  using Votes = Eigen::Matrix<Word, Eigen::Dynamic, 1>;

  [[nodiscard]] bool is_last(int layer) const { return layer + 1 == std::ssize(layers_); }
  void find_spikes(std::span<const float> membrane);
  [[nodiscard]] std::span<const SpikeCount> list_spikes();
  void vote(int layer, const LayerActivity& activity, const Observer& observer);

  int steps_;
  const Rule& rule_;
  std::vector<std::unique_ptr<ThresholdLayer>> layers_;
  std::vector<Eigen::MatrixX<std::int16_t>> readouts_;  // Each layer's J, neurons by classes.
  std::vector<std::int16_t> fired_;
  std::vector<SpikeCount> spikes_;
  Votes votes_;
  Votes scores_;
};

// Each of these borrows its arguments.
[[nodiscard]] ThresholdSimulator::MakeLayer float_layers(const ThresholdConfig& circuit,
                                                         const Weights& weights,
                                                         const WordLengths& formats);
[[nodiscard]] ThresholdSimulator::MakeLayer crossbar_layers(const ThresholdConfig& circuit,
                                                            std::vector<const TiledMatrix*> tiles,
                                                            NoiseSource noise,
                                                            const WordLengths& formats);
[[nodiscard]] ThresholdSimulator::MakeLayer fixed_layers(const ThresholdConfig& circuit,
                                                         const CoreProgram& program);

struct ThresholdResult {
  std::vector<Decision> decisions;
  std::vector<SignalRanges> ranges;  // For each layer.
};

[[nodiscard]] ThresholdResult classify(const ThresholdConfig& circuit, const Rule& rule,
                                       const ThresholdSimulator::MakeLayer& make_layer,
                                       const EventSet& recordings, int threads,
                                       const Progress& progress = ignore_progress);

}  // namespace neuristor
