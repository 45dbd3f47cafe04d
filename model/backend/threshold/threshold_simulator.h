// The kernel of threshold neurons: one recording at a time, with work only for the driven rows.
#pragma once

#include <Eigen/Core>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/backend/threshold/local_classifier.h"
#include "model/backend/threshold/threshold_layer.h"
#include "model/ir/mapping.h"

namespace neuristor {

struct ThresholdNetwork {
  ThresholdConfig config;
  std::vector<FeedbackTables> tables;  // For each layer's classifier.
  int frac_bits = 0;                   // Of a membrane.
};

class ThresholdSimulator final : public Engine {
 public:
  // Called after each step of each layer. A layer may be many steps ahead of the next. It
  // gives the columns whose weights it has changed.
  using OnStep = std::function<std::span<const int>(int layer, int step, const LayerActivity&,
                                                    LocalClassifier&)>;

  ThresholdSimulator(const ThresholdNetwork& network, std::span<const AnalogWeights> weights);

  [[nodiscard]] Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                                    const Observer& observer) override;
  // The class is the one with the most votes from the last layer.
  Decision decide(const SpikeTrain& recording, const OnStep& on_step);

 private:
  [[nodiscard]] std::span<const SpikeCount> list_spikes(std::span<const std::int16_t> fired);

  int steps_;
  int first_vote_step_;
  int frac_bits_;
  std::vector<ThresholdLayer> layers_;
  std::vector<LocalClassifier> classifiers_;
  std::vector<SpikeCount> spikes_;
  std::vector<Word> scores_;
};

[[nodiscard]] std::shared_ptr<const Kernel> threshold_kernel(ThresholdNetwork network);

}  // namespace neuristor
