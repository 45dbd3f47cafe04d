#include "model/frontend/nir/nir_fields.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

constexpr int kMostNodeValues = 1 << 22;

Hdf5Dataset whole_number(int value) {
  return {.numbers = {static_cast<double>(value)}, .type = Hdf5Dataset::Type::kInteger};
}

}  // namespace

int size_of(const Shape& shape, std::string_view place) {
  double size = 1;
  for (const int length : shape) size *= std::max(length, 0);
  if (size < 1 || size > kMostNodeValues) {
    throw Error("{} has the shape {}, expected 1 to {} values", place, shape, kMostNodeValues);
  }
  return static_cast<int>(size);
}

bool NirFields::has(const std::string& name) const {
  return fields_.contains(name) && !fields_.at(name).numbers.empty();
}

std::string NirFields::text(const std::string& name) const {
  const auto found = fields_.find(name);
  return found == fields_.end() || found->second.texts.empty() ? "" : found->second.texts[0];
}

const Hdf5Dataset& NirFields::numbers(const std::string& name) const {
  return checked(name, false);
}

const Hdf5Dataset& NirFields::checked(const std::string& name, bool may_be_infinite) const {
  if (!has(name)) throw Error("{} has no numbers in {}", place_, name);
  const Hdf5Dataset& field = fields_.at(name);
  for (const double value : field.numbers) {
    if (std::isfinite(static_cast<float>(value))) continue;
    if (may_be_infinite && std::isinf(value) && value > 0) continue;
    throw Error("{} has {} in {}, which is not a finite float", place_, value, name);
  }
  return field;
}

std::vector<int> NirFields::integers(const std::string& name, int lowest) const {
  std::vector<int> values;
  for (const double value : numbers(name).numbers) {
    if (value != std::floor(value) || value < lowest || value > kMostNodeValues) {
      throw Error("{} has {} in {}, expected a whole number from {} to {}", place_, value, name,
                  lowest, kMostNodeValues);
    }
    values.push_back(static_cast<int>(value));
  }
  return values;
}

int NirFields::integer(const std::string& name, int lowest, int usual) {
  const int value = has(name) ? integers(name, lowest).front() : usual;
  set(name, whole_number(value));
  return value;
}

std::array<int, 2> NirFields::pair(const std::string& name, int lowest, int usual, bool is_line) {
  if (is_line) return {usual, integer(name, lowest, usual)};
  const std::vector<int> values = has(name) ? integers(name, lowest) : std::vector{usual};
  if (values.size() > 2)
    throw Error("{} has {} numbers in {}, expected 2", place_, values.size(), name);
  set(name, Hdf5Dataset::of_integers({values.front(), values.back()}));
  return {values.front(), values.back()};
}

Eigen::ArrayXd NirFields::each(const std::string& name, const Shape& shape,
                               std::optional<double> usual) {
  return spread(name, usual && !has(name) ? Hdf5Dataset{.numbers = {*usual}} : numbers(name),
                shape);
}

Eigen::ArrayXd NirFields::each_unbounded(const std::string& name, const Shape& shape,
                                         std::optional<double> usual) {
  return has(name) ? spread(name, checked(name, true), shape) : each(name, shape, usual);
}

Eigen::ArrayXd NirFields::spread(const std::string& name, Hdf5Dataset field, const Shape& shape) {
  const int size = size_of(shape, place_);
  const int given = static_cast<int>(field.numbers.size());
  const bool is_by_channel = given > 1 && given == shape[0] && field.shape[0] == given;
  if (given != 1 && given != size && !is_by_channel) {
    throw Error("{} gets the shape {}, but its {} has the shape {}", place_, shape, name,
                field.shape);
  }
  Eigen::ArrayXd values(size);
  for (int index = 0; index < size; ++index) values[index] = field.numbers[index / (size / given)];
  if (field.type != Hdf5Dataset::Type::kFloat32) field.type = Hdf5Dataset::Type::kFloat64;
  set(name, {shape, {values.begin(), values.end()}, {}, field.type});
  return values;
}

Eigen::ArrayXd NirFields::each_time(const std::string& name, const Shape& shape) {
  Eigen::ArrayXd times = each_unbounded(name, shape);
  if (times.minCoeff() <= 0) {
    throw Error("{} has {} in {}, expected a time above 0", place_, times.minCoeff(), name);
  }
  return times;
}

}  // namespace neuristor
