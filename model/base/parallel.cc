#include "model/base/parallel.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <utility>

#include "model/base/thread_pool.h"

namespace neuristor {

namespace {

thread_local std::function<void()> between_tasks;

void run_task(const std::function<void(int, int)>& work, int task, int worker) {
  if (between_tasks) between_tasks();
  work(task, worker);
}

}  // namespace

BetweenTasks::BetweenTasks(std::function<void()> call)
    : replaced_(std::exchange(between_tasks, std::move(call))) {}

BetweenTasks::~BetweenTasks() { between_tasks = std::move(replaced_); }

int available_threads() {
  cpu_set_t allowed;
  return ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

void parallel_for(int tasks, int threads, const std::function<void(int, int)>& work) {
  std::atomic<int> next_task = 0;
  std::atomic<int> first_failed = tasks;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  run_with_helpers(std::min(tasks, threads) - 1, [&](int worker) {
    for (int task = next_task++; task < first_failed; task = next_task++) {
      try {
        run_task(work, task, worker);
      } catch (...) {
        const std::scoped_lock lock(failure_mutex);
        if (task < first_failed) {
          first_failed = task;
          failure = std::current_exception();
        }
      }
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace neuristor
