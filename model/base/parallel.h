// The one place where work is shared among threads.
#pragma once

#include <functional>

namespace neuristor {

// The cores that this process may use.
[[nodiscard]] int available_threads();

// Calls work(task, worker) for each task below `tasks`. `worker` is below `threads` and names
// scratch space that nobody else is using. To keep results independent of `threads`, cut the job
// into tasks without regard to it, and combine their results in task order. If tasks throw, the
// exception of the lowest one is rethrown.
void parallel_for(int tasks, int threads, const std::function<void(int task, int worker)>& work);

// While one lives, parallel_for calls it before each task that this thread takes. It may throw, to
// stop the work.
class BetweenTasks {
 public:
  explicit BetweenTasks(std::function<void()> call);
  BetweenTasks(const BetweenTasks&) = delete;
  BetweenTasks& operator=(const BetweenTasks&) = delete;
  ~BetweenTasks();

 private:
  std::function<void()> replaced_;
};

// The number of parts of at most `part_size` that hold `count` things.
[[nodiscard]] constexpr int parts_of(int count, int part_size) {
  return (count + part_size - 1) / part_size;
}

}  // namespace neuristor
