// Float matrices, and arrays of doubles, in the safetensors format.
#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "model/data/array_file.h"

namespace neuristor {

struct TensorFile {
  std::map<std::string, Eigen::MatrixXf> tensors;
  std::map<std::string, std::string> metadata;
  std::map<std::string, std::vector<double>> arrays;
  std::filesystem::path path;  // Where it was read from, for messages.

  // These throw an Error if the entry is missing, or has another shape.
  [[nodiscard]] const Eigen::MatrixXf& tensor(const std::string& name, Eigen::Index rows,
                                              Eigen::Index columns) const;
  [[nodiscard]] const std::string& note(const std::string& name) const;
};

[[nodiscard]] std::string serialise(const TensorFile& file);

// Takes only finite tensors: F32 with two axes, or F64 with one.
[[nodiscard]] TensorFile read_tensors(const std::filesystem::path& path);

// From a file that any program wrote. The tensors that are not wanted may be of any type.
using NamedFloats = std::map<std::string, FloatArray>;
using TensorFilter = std::function<bool(const std::string& name)>;
[[nodiscard]] NamedFloats read_float_tensors(const std::filesystem::path& path,
                                             const TensorFilter& wanted);

}  // namespace neuristor
