// Builds a variant of the RTL with Verilator, and keeps it for the next time.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>

#include "neuristor/cosim/rtl_plugin.h"
#include "neuristor/systemc/core_variant.h"

namespace neuristor {

enum class WaveFormat : std::uint8_t { kNone, kVcd, kFst };

// The project's own rtl/ folder.
[[nodiscard]] std::filesystem::path bundled_rtl();

class RtlBuild {
 public:
  // `sources` holds files.f, which lists the files to compile. The cache is $NEURISTOR_CACHE, or
  // else "neuristor" in the user's cache folder, and is keyed by the contents of every source.
  // Calls `on_miss` before it compiles anything.
  RtlBuild(const std::filesystem::path& sources, const CoreVariant& variant, WaveFormat waves,
           const std::function<void()>& on_miss);

  // Loads the library into this process, for good.
  [[nodiscard]] std::unique_ptr<RtlCore> power_up(int seed) const;

 private:
  std::filesystem::path library_;
  SignedPortBits bits_;
};

}  // namespace neuristor
