// Builds a variant of the RTL with Verilator, and keeps it for the next time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "sim/eda/lockstep/build_cache.h"
#include "sim/eda/lockstep/core_build.h"

namespace neuristor {

// What a build can record. One with coverage powers up with zeros, so that only work counts.
enum class Instrument : std::uint8_t { kNone, kVcd, kFst, kCoverage };

// Gates change no port, and the simulation is quicker without them.
enum class Clocks : std::uint8_t { kUngated, kGated };

// Throws an Error if a tool that a build needs is missing.
void check_build_tools();

class RtlBuild : public CoreBuild {
 public:
  // Calls `on_miss` before it compiles anything.
  RtlBuild(const fs::path& sources, const CoreVariant& variant, Clocks clocks,
           Instrument instrument, const std::function<void()>& on_miss);

  // Loads the library into this process, for good.
  [[nodiscard]] std::unique_ptr<RtlCore> power_up(int seed) const override;

 private:
  fs::path library_;
};

}  // namespace neuristor
