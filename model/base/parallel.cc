#include "neuristor/base/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace neuristor {

int available_threads() { return omp_get_max_threads(); }

void parallel_for(int tasks, int threads, const std::function<void(int, int)>& work) {
  if (std::min(tasks, threads) <= 1) {
    for (int task = 0; task < tasks; ++task) work(task, 0);
    return;
  }
  std::atomic<int> first_failed = tasks;
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) num_threads(std::min(tasks, threads))
  for (int task = 0; task < tasks; ++task) {
    if (task > first_failed) continue;
    try {
      work(task, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(neuristor_parallel_failure)
      if (task < first_failed) {
        first_failed = task;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace neuristor
