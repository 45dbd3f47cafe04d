// Where a waveform is to go.
// It holds the cycles that lead to a mismatch or, without one, the first ones.
#pragma once

#include <cstdint>
#include <filesystem>

#include "sim/eda/lockstep/rtl_build.h"

namespace neuristor {

struct WaveRequest {
  std::filesystem::path path;
  std::int64_t cycles = 0;
};

// Throws an Error unless the name ends in .vcd or .fst.
[[nodiscard]] Instrument wave_format_of(const std::filesystem::path& path);

}  // namespace neuristor
