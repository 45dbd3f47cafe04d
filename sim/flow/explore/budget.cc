#include "sim/flow/explore/budget.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ranges>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

double figure(const Json& point, const std::string& key) { return point.at(key).get<double>(); }

double limit_in(std::string_view item, std::string_view text, bool is_accuracy) {
  const bool is_percent = is_accuracy && text.ends_with('%');
  text = trim(text.substr(0, text.size() - (is_percent ? 1 : 0)));
  double value = 0;
  const auto [end, fault] = std::from_chars(text.begin(), text.end(), value);
  const bool is_number = fault == std::errc() && end == text.end() && std::isfinite(value);
  if (is_percent) value /= 100;
  if (is_number && value > 0 && (!is_accuracy || value <= 1)) return value;
  throw Error("--budget {}: expected {}", item,
              is_accuracy ? "a fraction, such as 0.88, or 88%" : "a number above 0, with no unit");
}

}  // namespace

Budget::Budget(std::string_view text) {
  const std::vector<std::string> keys{"accuracy", "energy_uJ", "area_mm2", "power_mW",
                                      "latency_ms"};
  for (const auto part : std::views::split(text, ',')) {
    const std::string_view item = trim({part.begin(), part.end()});
    if (item.empty()) continue;
    const std::size_t equals = item.find('=');
    const std::string name = lower_case(trim(item.substr(0, equals)));
    const auto key =
        std::ranges::find(keys, name == "validation_accuracy" ? "accuracy" : name, lower_case);
    if (equals == std::string_view::npos || key == keys.end())
      throw Error("--budget {}: expected KEY=NUMBER, where KEY is one of: {}", item,
                  fmt::join(keys, ", "));
    const bool is_accuracy = key == keys.begin();
    if (is_accuracy ? accuracy_.has_value() : limits_.contains(*key))
      throw Error("--budget names {} twice", *key);
    (is_accuracy ? accuracy_.emplace() : limits_[*key]) =
        limit_in(item, trim(item.substr(equals + 1)), is_accuracy);
  }
}

Json Budget::to_json() const {
  Json all = limits_;
  if (accuracy_) all["accuracy"] = *accuracy_;
  return all;
}

std::string Budget::excess_in(const Json& cost) const {
  for (const auto& [key, limit] : limits_) {
    if (figure(cost, key) > limit) return key;
  }
  return "";
}

bool Budget::is_met_by(const Json& point) const {
  return excess_in(point).empty() && figure(point, "validation_accuracy") >= accuracy();
}

double Budget::shortfall(const Json& point) const {
  if (!accuracy_) return 0;
  const double error =
      std::sqrt(*accuracy_ * (1 - *accuracy_) / figure(point, "validation_samples"));
  return std::max(0.0, *accuracy_ + error - figure(point, "validation_accuracy"));
}

// The small terms settle ties, so that no design that beats another comes after it.
double Budget::objective(const Json& point) const {
  const double energy = std::log(figure(point, "energy_uJ"));
  const double accuracy = figure(point, "validation_accuracy");
  const double rest = std::log(figure(point, "area_mm2") * figure(point, "latency_ms"));
  return accuracy_ ? energy + (1e-4 * (rest - accuracy))
                   : (1e-4 * (energy + rest)) - (100 * accuracy);
}

// A point of accuracy that is missing weighs as much as 7 times the energy. Each other cost weighs
// a little, so that it does not give a fifth more area for a hundredth less energy.
double Budget::score(const Json& point) const {
  double sum = objective(point) + (200 * shortfall(point)) +
               (0.15 * std::log(figure(point, "area_mm2"))) +
               (0.02 * std::log(figure(point, "latency_ms") * figure(point, "energy_uJ")));
  for (const auto& [key, limit] : limits_) {
    const double excess = std::log(figure(point, key) / limit);
    sum += excess > 0 ? 0.5 + (5 * excess) : 0;
  }
  return sum;
}

bool beats(const Json& point, const Json& other) {
  const auto costs = [](const Json& of) {
    return std::array{-figure(of, "validation_accuracy"), figure(of, "energy_uJ"),
                      figure(of, "area_mm2"), figure(of, "latency_ms")};
  };
  return costs(point) != costs(other) &&
         std::ranges::equal(costs(point), costs(other), std::less_equal());
}

}  // namespace neuristor
