// What a lab has measured of its cells, whatever files it came from.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "model/device/device_settings.h"
#include "model/measure/assumptions.h"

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
