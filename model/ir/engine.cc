#include "model/ir/engine.h"

#include <algorithm>
#include <mutex>

#include "model/base/parallel.h"

namespace neuristor {

namespace {

// The observer, which now also writes each step's class. Borrows all three.
Observer answering_steps(const Observer& observer, const Dataset& samples,
                         std::vector<int>& classes) {
  std::vector<std::size_t> firsts{0};
  for (const int steps : samples.lengths) firsts.push_back(firsts.back() + steps);
  classes.resize(firsts.back());
  Observer answering = observer;
  answering.on_output = [&, firsts](int sample, int step, std::span<const float> outputs) {
    if (step >= samples.lengths[sample]) return;
    classes[firsts[sample] + step] =
        static_cast<int>(std::ranges::max_element(outputs) - outputs.begin());
    if (observer.on_output) observer.on_output(sample, step, outputs);
  };
  return answering;
}

}  // namespace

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
  const Observer with_steps =
      samples.streams ? answering_steps(observer, samples, answers.classes) : observer;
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
