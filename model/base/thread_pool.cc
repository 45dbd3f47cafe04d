#include "model/base/thread_pool.h"

#include <unistd.h>

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace neuristor {
namespace {

thread_local bool is_in_job = false;

class ThreadPool {
 public:
  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  ~ThreadPool() {
    {
      const std::scoped_lock lock(mutex_);
      is_closed_ = true;
    }
    job_posted_.notify_all();
  }

  // Threads do not survive a fork.
  [[nodiscard]] bool is_of_this_process() const { return process_ == ::getpid(); }

  void run(int helpers, const std::function<void(int)>& job) {
    while (std::ssize(threads_) < helpers) threads_.emplace_back([this] { serve(); });
    std::unique_lock lock(mutex_);
    job_ = &job;
    free_places_ = helpers;
    lock.unlock();
    job_posted_.notify_all();

    is_in_job = true;
    job(0);
    is_in_job = false;

    lock.lock();
    free_places_ = 0;
    helpers_done_.wait(lock, [this] { return busy_helpers_ == 0; });
  }

 private:
  void serve() {
    is_in_job = true;
    std::unique_lock lock(mutex_);
    while (true) {
      job_posted_.wait(lock, [this] { return free_places_ > 0 || is_closed_; });
      if (is_closed_) return;
      const int worker = free_places_--;
      ++busy_helpers_;
      lock.unlock();
      (*job_)(worker);
      lock.lock();
      free_places_ = 0;  // No work is left for another.
      if (--busy_helpers_ == 0) helpers_done_.notify_one();
    }
  }

  pid_t process_ = ::getpid();
  std::mutex mutex_;
  std::condition_variable job_posted_;
  std::condition_variable helpers_done_;
  const std::function<void(int)>* job_ = nullptr;
  int free_places_ = 0;
  int busy_helpers_ = 0;
  bool is_closed_ = false;
  std::vector<std::jthread> threads_;  // Last, so that they are joined first.
};

// In a forked process, a pool would wait for ever to join its threads.
struct DeleteUnlessForked {
  void operator()(ThreadPool* pool) const {
    if (pool->is_of_this_process()) std::default_delete<ThreadPool>()(pool);
  }
};

}  // namespace

void run_with_helpers(int helpers, const std::function<void(int)>& job) {
  if (helpers <= 0 || is_in_job) {
    job(0);
    return;
  }
  thread_local std::unique_ptr<ThreadPool, DeleteUnlessForked> pool;
  if (!pool || !pool->is_of_this_process()) pool.reset(std::make_unique<ThreadPool>().release());
  pool->run(helpers, job);
}

}  // namespace neuristor
