// Runs a network on samples. Each kernel, and the fixed level, has one.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/base/progress.h"
#include "model/data/dataset.h"
#include "model/ir/observer.h"
#include "model/ir/signal_ranges.h"

namespace neuristor {

// Each thread has its own.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  // Runs a batch from rest. Gives each class's score for each sample: classes by samples. The
  // observer sees only the first sample.
  [[nodiscard]] virtual Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                                            const Observer& observer) = 0;
  // For each layer, over every sample so far. Only words have ranges.
  [[nodiscard]] virtual std::vector<SignalRanges> ranges() const { return {}; }
};

struct EngineFactory {
  std::function<std::unique_ptr<Engine>()> make;
  int batch_size = 1;              // The most samples that an engine takes at once.
  bool shows_all_outputs = false;  // on_output sees every sample of a batch.
};

struct Answers {
  // A tie goes to the lowest. Samples that stream have one for each step, one sample after another.
  std::vector<int> classes;
  std::int64_t silent = 0;  // The samples whose scores were all 0.
  std::vector<SignalRanges> ranges{};
};

[[nodiscard]] Answers run_samples(const EngineFactory& engines, const Dataset& samples, int threads,
                                  const Progress& progress = ignore_progress,
                                  const Observer& observer = {});

// Of the answers whose target is not kNoLabel. There may be fewer classes than targets.
struct Score {
  std::int64_t right = 0;
  std::int64_t counted = 0;

  [[nodiscard]] double accuracy() const {
    return counted > 0 ? static_cast<double>(right) / static_cast<double>(counted) : 0;
  }
};
[[nodiscard]] Score score_of(std::span<const int> classes, std::span<const int> targets);
[[nodiscard]] inline double accuracy_of(std::span<const int> classes, const Dataset& samples) {
  return score_of(classes, samples.targets()).accuracy();
}

// How many of `classes` equal their counterpart, be it a label or another level's class.
template <typename Class>
[[nodiscard]] int count_same(std::span<const int> classes, const std::vector<Class>& reference) {
  int same = 0;
  for (std::size_t i = 0; i < classes.size(); ++i) same += classes[i] == reference[i] ? 1 : 0;
  return same;
}

template <typename Class>
[[nodiscard]] double agreement(std::span<const int> classes, const std::vector<Class>& reference) {
  return count_same(classes, reference) / static_cast<double>(classes.size());
}

}  // namespace neuristor
