// The program, and the files that are installed with it, such as the RTL and the experiments.
#pragma once

#include <filesystem>

namespace neuristor {

// Empty if the system does not say.
[[nodiscard]] std::filesystem::path own_program();

// By its path in the source tree. They are in $NEURISTOR_SHARE, or in ../share/neuristor from the
// program, or where they were built, or where they were to be installed. Throws an Error if they
// are in none of those.
[[nodiscard]] std::filesystem::path bundled(const std::filesystem::path& name);

}  // namespace neuristor
