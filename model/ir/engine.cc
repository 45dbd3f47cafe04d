#include "model/ir/engine.h"

#include <algorithm>
#include <mutex>

#include "model/base/parallel.h"

namespace neuristor {

Answers run_samples(const EngineFactory& engines, const Dataset& samples, int threads,
                    const Progress& progress, const Observer& observer) {
  const bool is_in_order = observer.on_step || observer.on_read;
  const int batch_size = is_in_order || observer.on_output ? 1 : engines.batch_size;
  std::vector<std::unique_ptr<Engine>> by_worker(is_in_order ? 1 : threads);
  Answers answers{std::vector<int>(samples.size())};
  std::mutex mutex;
  std::int64_t done = 0;
  const auto run_batch = [&](int batch, int worker) {
    std::unique_ptr<Engine>& engine = by_worker[worker];
    if (!engine) engine = engines.make();
    int sample = batch * batch_size;
    const Eigen::MatrixXd scores =
        engine->run(samples, sample, std::min(batch_size, samples.size() - sample), observer);
    const std::scoped_lock lock(mutex);
    for (const auto& own : scores.colwise()) {
      own.maxCoeff(&answers.classes[sample++]);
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
