// What a graph's file does not say.
#pragma once

#include <cmath>
#include <cstdint>

namespace neuristor {

inline constexpr double kShortestStep_s = 1e-15;
inline constexpr double kLongestStep_s = 1e6;

// Writers round their times to floats.
[[nodiscard]] inline bool is_same_time(double one_s, double other_s) {
  constexpr double kRounding = 1e-5;
  return std::abs(one_s - other_s) <= kRounding * one_s;
}

enum class Reset : std::uint8_t {
  kValue,         // To v_reset, as NIR defines it.
  kSubtract,      // Less the threshold, at once.
  kSubtractNext,  // Less the threshold, after the next step's decay.
};

struct GraphSettings {
  bool is_imported = false;
  double dt_s = 1e-4;
  Reset reset = Reset::kValue;
  double input_range = 1;  // The largest magnitude of an input, which the first DACs span.
  // How a labelled set is shown: an image, or a frame of events, in every so many steps.
  int input_every_steps = 1;
  bool clips_counts = false;  // At events.full_count.

  bool operator==(const GraphSettings&) const = default;
};

}  // namespace neuristor
