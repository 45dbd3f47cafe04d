#include "model/backend/lanes/classify.h"

#include <algorithm>
#include <mutex>

#include "model/base/parallel.h"
#include "model/backend/lanes/simulator.h"

namespace neuristor {

void for_each_group(const Dataset& images, int threads, const Progress& progress,
                    const std::function<void(const ImageGroup&, int)>& work) {
  std::mutex progress_mutex;
  std::int64_t done = 0;
  parallel_for(parts_of(images.size(), kLanes), threads, [&](int task, int worker) {
    ImageGroup group{.first = task * kLanes, .inputs = {}};
    for (int image = group.first; image < std::min(images.size(), group.first + kLanes); ++image) {
      group.inputs.push_back(images.inputs(image));
    }
    work(group, worker);
    const std::scoped_lock lock(progress_mutex);
    progress(done += std::ssize(group.inputs), images.size());
  });
}

std::vector<int> classify(const Network& network, const Dataset& images, int threads,
                          const Progress& progress) {
  check_fit(network.circuit, images);
  std::vector<int> classes(images.size());
  std::vector<std::optional<Simulator>> simulators(threads);
  for_each_group(images, threads, progress, [&](const ImageGroup& group, int worker) {
    std::optional<Simulator>& simulator = simulators[worker];
    if (!simulator) simulator.emplace(network);
    std::ranges::copy(simulator->classify(group.inputs), classes.begin() + group.first);
  });
  return classes;
}

}  // namespace neuristor
