// The files that are installed with the program: RTL, experiments, technology and the report's
// page.
#pragma once

#include <filesystem>

namespace neuristor {

// By its path in the source tree. They are in $NEURISTOR_SHARE, or in ../share/neuristor from the
// program, or where they were built, or where they were to be installed. Throws an Error if they
// are in none of those.
[[nodiscard]] std::filesystem::path bundled(const std::filesystem::path& name);

}  // namespace neuristor
