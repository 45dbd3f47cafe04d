// Arrays of any shape from NumPy files and tables.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "model/data/npy_array.h"

namespace neuristor {

inline constexpr std::size_t kArrayLimitBytes = std::size_t{1} << 31;

struct FloatArray {
  std::vector<std::size_t> shape;
  std::vector<float> values;  // Finite, with the last axis fastest.
};

// By its name, or else by its first bytes.
[[nodiscard]] bool holds_numpy_array(const std::filesystem::path& path);
// The bytes of an npy file, or of the only array in an npz file.
[[nodiscard]] std::string read_numpy_array(const std::filesystem::path& path,
                                           std::size_t limit_bytes);

// Each throws an Error that names an element which is not a finite float.
[[nodiscard]] FloatArray floats_of(const NpyArray& array);
// A table has two axes. Its headings are lost, which gives a warning.
[[nodiscard]] FloatArray read_floats(const std::filesystem::path& path);

}  // namespace neuristor
