// The order in which samples are learnt, and how strongly.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "model/base/error.h"
#include "model/base/random.h"
#include "model/learning/learn_settings.h"

namespace neuristor {

struct TrainingStep {
  int sample = 0;
  double rate_factor = 1;
};

// Each epoch takes the samples in a new order. The learning rate falls to zero along a cosine.
class SampleSchedule {
 public:
  SampleSchedule(const LearnSettings& settings, int samples, std::uint64_t seed)
      : samples_(samples),
        epoch_steps_(settings.epoch_samples > 0 ? std::min(samples, settings.epoch_samples)
                                                : samples),
        epochs_(settings.epochs),
        seed_(seed) {
    constexpr std::int64_t kMostTrainingSteps = 1'000'000'000;
    if (std::int64_t{epochs_} * epoch_steps_ > kMostTrainingSteps) {
      throw Error("learn.epochs is {}, of {} samples each; the limit is {} samples in all", epochs_,
                  epoch_steps_, kMostTrainingSteps);
    }
  }

  [[nodiscard]] int training_steps() const { return epochs_ * epoch_steps_; }
  [[nodiscard]] int epoch_steps() const { return epoch_steps_; }

  [[nodiscard]] TrainingStep at(int index) {
    if (const std::uint64_t epoch = index / epoch_steps_; order_.empty() || epoch != epoch_) {
      epoch_ = epoch;
      order_ = Random(seed_, StreamId::kEpochOrder, {epoch}).permutation(samples_);
    }
    const double done = static_cast<double>(index) / training_steps();
    return {order_[index % epoch_steps_], (1 + std::cos(std::numbers::pi * done)) / 2};
  }

 private:
  int samples_;
  int epoch_steps_;
  int epochs_;
  std::uint64_t seed_;
  std::uint64_t epoch_ = 0;
  std::vector<int> order_;
};

}  // namespace neuristor
