// The threads behind parallel_for.
#pragma once

#include <functional>

namespace neuristor {

// Calls job(0), and lets up to `helpers` other threads call job(1), job(2) and so on while that
// lasts. The job may not throw, and each call must go on until no work is left.
//
// On a busy machine, a helper may not get a core for some time. So helpers sleep between jobs, and
// the caller waits only for those that have begun. OpenMP's threads spin, and all meet at the end.
void run_with_helpers(int helpers, const std::function<void(int worker)>& job);

}  // namespace neuristor
