// An object's changing state as named arrays of doubles, which hold floats and counts exactly. The
// object lists its state once, and the same list serves to save it and to restore it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "model/base/error.h"

namespace neuristor {

class StateArrays {
 public:
  using Arrays = std::map<std::string, std::vector<double>>;

  // For saving.
  StateArrays() = default;
  // For restoring. `source` is for messages.
  StateArrays(Arrays arrays, std::string source)
      : arrays_(std::move(arrays)), source_(std::move(source)), restores_(true) {}

  [[nodiscard]] const Arrays& arrays() const { return arrays_; }

  // Each call with the same name goes on where the last one ended.
  template <typename Number>
  void keep(const std::string& name, std::span<Number> values) {
    std::vector<double>& array = arrays_[name];
    if (!restores_) {
      for (const Number value : values) array.push_back(static_cast<double>(value));
      return;
    }
    std::size_t& next = taken_[name];
    if (next + values.size() > array.size())
      throw Error("{}: {} is too short for this network", source_, name);
    constexpr double kLargest =
        std::min(0x1p53, static_cast<double>(std::numeric_limits<Number>::max()));
    for (Number& value : values) {
      if (std::isnan(array[next]) || array[next] > kLargest ||
          array[next] < (std::is_signed_v<Number> ? -kLargest - 1 : 0))
        refuse_range(name);
      value = static_cast<Number>(array[next++]);
    }
  }

  [[noreturn]] void refuse_range(const std::string& name) const {
    throw Error("{}: {} holds a value that is out of range", source_, name);
  }

  template <typename... Numbers>
  void keep_each(const std::string& name, Numbers&... values) {
    (keep(name, std::span(&values, 1)), ...);
  }

  template <typename Matrix>
  void keep_matrix(const std::string& name, Matrix& matrix) {
    keep(name, std::span(matrix.data(), matrix.size()));
  }

 private:
  Arrays arrays_;
  std::map<std::string, std::size_t> taken_;
  std::string source_;
  bool restores_ = false;
};

}  // namespace neuristor
