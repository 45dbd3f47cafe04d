// Classifies a whole image set on all cores, and scores the answers.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/base/progress.h"
#include "model/data/dataset.h"
#include "model/backend/lanes/network.h"

namespace neuristor {

// Up to kLanes consecutive images, as network inputs.
struct ImageGroup {
  int first = 0;
  std::vector<std::vector<float>> inputs;
};

// Calls work(group, worker) for all of the images, as parallel_for does.
void for_each_group(const Dataset& images, int threads, const Progress& progress,
                    const std::function<void(const ImageGroup&, int worker)>& work);

[[nodiscard]] std::vector<int> classify(const Network& network, const Dataset& images, int threads,
                                        const Progress& progress = ignore_progress);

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
