#include "neuristor/base/parallel.h"

#include "neuristor/support/expectations.h"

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

}  // namespace
}  // namespace neuristor
