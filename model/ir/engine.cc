#include "model/ir/engine.h"

#include <algorithm>
#include <mutex>

#include "model/base/parallel.h"

namespace neuristor {

Score score_of(std::span<const int> classes, std::span<const int> targets) {
  Score score;
  for (std::size_t index = 0; index < classes.size(); ++index) {
    if (targets[index] == kNoLabel) continue;
    ++score.counted;
    score.right += classes[index] == targets[index] ? 1 : 0;
  }
  return score;
}

Answers run_samples(const EngineFactory& engines, const Dataset& samples, int threads,
                    const Progress& progress, const Observer& observer) {
  const bool is_in_order = observer.on_step || observer.on_read;
  const bool is_watched = observer.on_output || (samples.streams && !engines.shows_all_outputs);
  const int batch_size = is_in_order || is_watched ? 1 : engines.batch_size;
  std::vector<std::unique_ptr<Engine>> by_worker(is_in_order ? 1 : threads);
  Answers answers{std::vector<int>(samples.size())};
  Observer with_steps = observer;
  std::vector<std::size_t> first_answers{0};
  if (samples.streams) {
    for (const int steps : samples.lengths) first_answers.push_back(first_answers.back() + steps);
    answers.classes.resize(first_answers.back());
    with_steps.on_output = [&](int sample, int step, std::span<const float> outputs) {
      if (step >= samples.lengths[sample]) return;
      answers.classes[first_answers[sample] + step] =
          static_cast<int>(std::ranges::max_element(outputs) - outputs.begin());
      if (observer.on_output) observer.on_output(sample, step, outputs);
    };
  }
  std::mutex mutex;
  std::int64_t done = 0;
  const auto run_batch = [&](int batch, int worker) {
    std::unique_ptr<Engine>& engine = by_worker[worker];
    if (!engine) engine = engines.make();
    int sample = batch * batch_size;
    const Eigen::MatrixXd scores =
        engine->run(samples, sample, std::min(batch_size, samples.size() - sample), with_steps);
    const std::scoped_lock lock(mutex);
    for (const auto& own : scores.colwise()) {
      if (!samples.streams) own.maxCoeff(&answers.classes[sample++]);
      answers.silent += own.isZero(0) ? 1 : 0;
    }
    progress(done += scores.cols(), samples.size());
  };
  parallel_for(parts_of(samples.size(), batch_size), static_cast<int>(by_worker.size()), run_batch);

  for (const std::unique_ptr<Engine>& engine : by_worker) {
    if (!engine) continue;
    const std::vector<SignalRanges> ranges = engine->ranges();
    answers.ranges.resize(ranges.size());
    for (std::size_t layer = 0; layer < ranges.size(); ++layer)
      answers.ranges[layer].merge(ranges[layer]);
  }
  return answers;
}

}  // namespace neuristor
