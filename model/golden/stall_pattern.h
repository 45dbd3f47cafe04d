// Random bursts in which one side of a handshake holds back.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "model/base/random.h"

namespace neuristor {

enum class StalledPort : std::uint8_t {
  kWriteAddress,
  kWriteData,
  kWriteResponse,
  kReadAddress,
  kReadData,
  kEvent,
  kSpike,
  kClass,
  kRow,
  kRead,
  kColumn,
  kPulse,
  kCount
};

// Names the stalls of one stretch of simulation, from one reset to the next.
struct StallPlan {
  std::uint64_t seed = 0;
  std::uint64_t batch = 0;
  double fraction = 0;  // Of cycles, on each port.
};

// Bursts last from 1 to 64 cycles: short ones shake the handshakes, and long ones fill the queues.
class StallPattern {
 public:
  StallPattern() = default;
  StallPattern(const StallPlan& plan, StalledPort port);

  // Call once a cycle.
  [[nodiscard]] bool stalls_next() {
    if (!random_) return false;
    while (cycles_left_ == 0) start_phase();
    --cycles_left_;
    return stalled_;
  }

 private:
  void start_phase();

  std::optional<Random> random_;
  double fraction_ = 0;
  bool stalled_ = true;
  std::int64_t cycles_left_ = 0;
};

// A pattern for each port.
class Stalls {
 public:
  explicit Stalls(const StallPlan& plan = {});
  [[nodiscard]] bool next(StalledPort port) {
    return patterns_[static_cast<int>(port)].stalls_next();
  }

 private:
  std::array<StallPattern, static_cast<int>(StalledPort::kCount)> patterns_;
};

// A different value for each cycle, for data ports to carry while they are not valid.
[[nodiscard]] constexpr std::int64_t junk(std::int64_t cycle) {
  return static_cast<std::int64_t>((static_cast<std::uint64_t>(cycle) * 0x9E3779B97F4A7C15) >> 32);
}

}  // namespace neuristor
