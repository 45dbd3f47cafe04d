#include "model/store/weight_file.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/array_file.h"
#include "model/data/npz_archive.h"
#include "model/store/run_tensors.h"

namespace neuristor {
namespace {

NamedFloats read_npz_floats(const fs::path& path, const TensorFilter& wanted) {
  NamedFloats arrays;
  for (const auto& [name, bytes] :
       parse_npz(read_file(path, kArrayLimitBytes), path, kArrayLimitBytes)) {
    if (!wanted(name)) continue;
    arrays[name] = floats_of(NpyArray(bytes, fmt::format("{}: {}", path.string(), name)));
  }
  return arrays;
}

// The first axis is the rows, and all the others together the columns.
Eigen::MatrixXf matrix_of(const FloatArray& array) {
  if (array.values.empty()) return {};
  const auto rows = static_cast<Eigen::Index>(array.shape.size() < 2 ? 1 : array.shape[0]);
  return Eigen::MatrixXf::Map(array.values.data(), std::ssize(array.values) / rows, rows)
      .transpose();
}

}  // namespace

Weights read_weights(const fs::path& path, std::span<const WeightSlot> slots) {
  std::vector<std::string> needed;
  for (const WeightSlot& slot : slots) {
    if (slot.is_used) needed.push_back(slot.name);
  }
  std::vector<std::string> others;
  const TensorFilter wanted = [&](const std::string& name) {
    const bool is_needed = std::ranges::count(needed, name) > 0;
    if (!is_needed) others.push_back(name);
    return is_needed;
  };
  const bool is_npz = lower_case(path.extension().string()) == ".npz";
  TensorFile file;
  file.path = path;
  for (const auto& [name, array] : (is_npz ? read_npz_floats : read_float_tensors)(path, wanted)) {
    file.tensors[name] = matrix_of(array);
  }
  if (file.tensors.size() < needed.size() && !others.empty()) {
    throw Error("{}: has {}; name the weights {}", path.string(), short_list(others),
                short_list(needed));
  }
  // Biases come as a plain list.
  for (const WeightSlot& slot : slots) {
    const auto found = file.tensors.find(slot.name);
    if (found != file.tensors.end() && slot.name.ends_with(".bias"))
      found->second.resize(found->second.size(), 1);
  }
  Weights weights = weights_from_tensors(file, slots);
  if (!others.empty()) {
    const auto layers =
        std::ranges::count_if(needed, [](auto& name) { return name.ends_with(".weight"); });
    const bool has_biases = std::ranges::count(needed, "layers.0.bias") > 0;
    warn("{}: did not use {}: the network has {}{}", path.string(), short_list(others),
         counted(layers, "layer"), has_biases ? "" : ", and no biases");
  }
  return weights;
}

}  // namespace neuristor
