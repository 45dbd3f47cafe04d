// The speed of a run's Verilated core, on the recorded inputs of one batch of lockstep.
#pragma once

#include <filesystem>

namespace neuristor {

[[nodiscard]] double rtl_alone_cycles_per_s(const std::filesystem::path& run_path);

}  // namespace neuristor
