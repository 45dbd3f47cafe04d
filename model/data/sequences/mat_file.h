// MATLAB's MAT files, up to version 7.3: numbers, text, and cell arrays of those.
#pragma once

#include "model/data/sequences/named_arrays.h"

namespace neuristor {

[[nodiscard]] ArrayFile open_mat(const std::filesystem::path& path);

}  // namespace neuristor
