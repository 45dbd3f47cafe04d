// How a long job tells its caller how far it is. The library itself never prints.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

namespace neuristor {

// Called by one thread at a time.
using Progress = std::function<void(std::int64_t done, std::int64_t total)>;

inline void ignore_progress(std::int64_t /*done*/, std::int64_t /*total*/) {}

class Stopwatch {
 public:
  [[nodiscard]] double elapsed_s() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace neuristor
