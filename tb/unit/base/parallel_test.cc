#include "model/base/parallel.h"

#include <atomic>
#include <latch>

#include "model/base/subprocess.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(Parallel, the_lowest_failure_is_the_one_reported) {
  const auto fail_from_five = [](int task, int /*worker*/) {
    if (task >= 5) throw Error("task {}.", task);
  };
  for (const int threads : {1, 2, 7}) {
    EXPECT_THAT([&] { parallel_for(100, threads, fail_from_five); }, fails_with("task 5."));
  }
}

TEST(Parallel, each_task_runs_once_and_no_two_share_a_worker) {
  for (int round = 0; round < 500; ++round) {
    const int threads = 1 + (round % 5);
    std::vector<std::atomic<int>> runs(round % 23);
    std::vector<std::atomic<int>> users(threads);
    parallel_for(static_cast<int>(runs.size()), threads, [&](int task, int worker) {
      EXPECT_EQ(users.at(worker)++, 0);
      parallel_for(2, 2, [&](int /*task*/, int /*worker*/) { ++runs[task]; });
      --users[worker];
    });
    for (const std::atomic<int>& count : runs) ASSERT_EQ(count, 2);
  }
}

// Each task waits for the other, so one thread alone would never end.
void meet_in_two_threads() {
  std::latch both(2);
  parallel_for(2, 2, [&](int /*task*/, int /*worker*/) { both.arrive_and_wait(); });
}

TEST(Parallel, a_forked_process_has_threads_of_its_own) {
  meet_in_two_threads();
  Worker child([](const Worker::Send& send) {
    meet_in_two_threads();
    send("met");
  });
  EXPECT_EQ(child.receive(), "met");
}

}  // namespace
}  // namespace neuristor
