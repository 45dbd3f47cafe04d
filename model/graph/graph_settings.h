// What a graph's file does not say.
#pragma once

#include <cstdint>
#include <string>

namespace neuristor {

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

  bool operator==(const GraphSettings&) const = default;
};

}  // namespace neuristor
