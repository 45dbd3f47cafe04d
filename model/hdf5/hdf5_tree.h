// An HDF5 file of groups and datasets, as a value.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

inline constexpr std::string_view kHdf5Magic = "\x89HDF";

// Numbers or texts, with the last axis fastest. A scalar has no axes.
struct Hdf5Dataset {
  std::vector<int> shape{};
  std::vector<double> numbers{};
  std::vector<std::string> texts{};
  enum class Type : std::uint8_t {
    kFloat32,
    kFloat64,
    kInteger,
    kText,
    kBoolean
  } type = Type::kFloat64;

  [[nodiscard]] static Hdf5Dataset of_text(std::string text) {
    return {.texts = {std::move(text)}, .type = Type::kText};
  }
  [[nodiscard]] static Hdf5Dataset of_integers(const std::vector<int>& values) {
    return {{static_cast<int>(values.size())}, {values.begin(), values.end()}, {}, Type::kInteger};
  }
};

using Hdf5Datasets = std::map<std::string, Hdf5Dataset>;

// Each group's datasets, by the group's path: "" for the root, then "/name" and so on.
using Hdf5Tree = std::map<std::string, Hdf5Datasets>;

// Links to elsewhere are never followed. Throws an Error if the file is damaged, or holds more than
// 2^27 values or 100,000 objects. It forks.
[[nodiscard]] Hdf5Tree parse_hdf5(std::string_view bytes, const std::string& name);
[[nodiscard]] std::string hdf5_bytes(const Hdf5Tree& tree);

}  // namespace neuristor
