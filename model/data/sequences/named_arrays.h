// The arrays of an npz or a MAT file, by their names.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "model/data/npy_array.h"

namespace neuristor {

// It has one of the three kinds of element, with the last axis fastest.
struct NamedArray {
  std::string name;  // For messages.
  std::vector<std::size_t> shape{};
  std::vector<double> numbers{};  // They may be NaN.
  std::vector<std::string> texts{};
  std::vector<NamedArray> cells{};
};

// Arrays are read only when asked for.
struct ArrayFile {
  std::vector<std::string> names;
  std::function<NamedArray(const std::string& name)> read;
};

[[nodiscard]] NamedArray named_array(const NpyArray& array);
[[nodiscard]] ArrayFile open_npz(const std::filesystem::path& path);

}  // namespace neuristor
