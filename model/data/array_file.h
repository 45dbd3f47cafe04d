// Arrays of any shape from npy files and text tables.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "neuristor/data/npy_array.h"

namespace neuristor {

inline constexpr std::size_t kArrayLimitBytes = std::size_t{1} << 31;

struct FloatArray {
  std::vector<std::size_t> shape;
  std::vector<float> values;  // Finite, with the last axis fastest.
};

// Each throws an Error that names an element which is not a finite float.
[[nodiscard]] FloatArray floats_of(const NpyArray& array);
// A table has two axes.
[[nodiscard]] FloatArray read_floats(const std::filesystem::path& path);

}  // namespace neuristor
