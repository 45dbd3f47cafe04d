// What a lab has measured of its cells, whatever files it came from.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "model/device/device_settings.h"

namespace neuristor {

struct PulseShape {
  double volt = 0;
  double seconds = 0;

  auto operator<=>(const PulseShape&) const = default;
};

// Pulses one after another on one cell, with a reading before the first and after each.
struct PulseTrain {
  std::string cell;
  std::vector<double> reads_uS;
  std::vector<PulseShape> pulses{};
};

struct IvPoint {
  double volt = 0;
  double current_A = 0;
};

struct RetentionRecord {
  int cell = 0;
  double written_uS = 0;
  double age_s = 0;
  double later_uS = 0;
};

// What the files did not say, and was taken as given.
class Assumptions {
 public:
  template <typename... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    std::string text = fmt::format(format, std::forward<Args>(args)...);
    if (std::ranges::count(texts_, text) == 0) texts_.push_back(std::move(text));
  }
  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::string> texts_;
};

struct Measurements {
  std::vector<PulseTrain> trains;
  std::vector<std::vector<IvPoint>> sweeps;
  std::vector<RetentionRecord> retention;
  bool has_voltages = false;  // The files give those of the pulses.
  // Of a table of steps, whose quantiles stand in `trains` as single pulses.
  std::optional<ConductanceRange> table_range;
  Assumptions assumptions;
};

}  // namespace neuristor
