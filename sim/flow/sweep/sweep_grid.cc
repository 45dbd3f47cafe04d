#include "sim/flow/sweep/sweep_grid.h"

#include <set>
#include <string_view>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

std::vector<std::string> split_values(std::string_view list) {
  std::vector<std::string> values(1);
  int depth = 0;
  for (const char letter : list) {
    if (letter == '[') ++depth;
    if (letter == ']') --depth;
    if (letter == ',' && depth == 0) {
      values.emplace_back();
    } else {
      values.back() += letter;
    }
  }
  return values;
}

}  // namespace

std::vector<SweepPoint> grid_of(const std::vector<std::string>& axes) {
  constexpr std::size_t kMostPoints = 10'000;
  std::vector<SweepPoint> points(1);
  std::set<std::string> keys;
  for (const std::string_view axis : axes) {
    const std::size_t equals = axis.find('=');
    if (equals == std::string_view::npos) {
      throw Error("--over {}: expected section.key=a,b,c", axis);
    }
    const std::string_view key = trim(axis.substr(0, equals));
    if (!keys.insert(lower_case(key)).second) throw Error("--over names {} twice", key);
    const std::vector<std::string> values = split_values(axis.substr(equals + 1));
    if (points.size() * values.size() > kMostPoints) {
      throw Error("--over: the grid has more than {} points", kMostPoints);
    }
    std::vector<SweepPoint> grown;
    for (const SweepPoint& point : points) {
      for (const std::string& value : values) {
        grown.emplace_back(point).push_back(fmt::format("{}={}", key, trim(value)));
      }
    }
    points = std::move(grown);
  }
  return points;
}

Json settings_of(const SweepPoint& point) {
  Json settings = Json::object();
  for (const std::string& assignment : point) {
    const std::size_t equals = assignment.find('=');
    const std::string value = assignment.substr(equals + 1);
    settings[assignment.substr(0, equals)] = Json::accept(value) ? Json::parse(value) : Json(value);
  }
  return settings;
}

}  // namespace neuristor
