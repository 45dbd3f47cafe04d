// What a cell is, and how far real cells stray from it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "model/base/registry.h"

namespace neuristor {

struct ConductanceRange {
  double low_uS = 0;
  double high_uS = 0;

  [[nodiscard]] double span_uS() const { return high_uS - low_uS; }
  [[nodiscard]] double middle_uS() const { return (low_uS + high_uS) / 2; }
  [[nodiscard]] double clamp(double g_uS) const { return std::clamp(g_uS, low_uS, high_uS); }
  void widen_to(double g_uS) {
    low_uS = std::min(low_uS, g_uS);
    high_uS = std::max(high_uS, g_uS);
  }
};

// Any conductance widens it.
inline constexpr ConductanceRange kNoRange{HUGE_VAL, -HUGE_VAL};

// One polarity of Messaris et al.'s model: dR/dt = a (exp(|v| / t) - 1) (r(v) - R)^2 until R
// reaches r(v) = a0 + a1 v.
struct MessarisBranch {
  double a_per_ohm_s = 0;
  double t_V = 0;
  double a0_ohm = 0;
  double a1_ohm_per_V = 0;
};

// The defaults describe a TiOx device.
struct MessarisParameters {
  MessarisBranch positive{0.213886, 1.659099, 37086.67, -20193.24};
  MessarisBranch negative{-0.813018, 1.514829, 43430.02, 34332.85};
};

// Spreads are relative standard deviations. These apply to every model; 0 turns one off.
struct Imperfections {
  double programming_spread = 0;  // Of the conductance that a write ends at.
  double read_noise = 0;          // Of each cell, at each read.
  double device_variation = 0;    // Of a write's step: fixed for a cell.
  double cycle_variation = 0;     // Of a write's step: new each time.
  double stuck_low = 0;           // The fraction of cells that stay at the low end.
  double stuck_high = 0;
  double drift_exponent = 0;  // G falls as (age / 1 s)^-exponent.
  double drift_spread = 0;
  double age_s = 1;
  double endurance_pulses = 0;  // After this many, a cell stays as it is.
  double endurance_spread = 0;
  double range_variation = 0;  // Of all the conductances that a cell can have: fixed for a cell.
  double iv_V = 0;             // A cell's current is G iv_V sinh(V / iv_V).
  std::vector<double> read_noise_uS{};  // Pairs of a conductance and its deviation at a read.
  std::vector<double> relaxation{};     // See relaxation.h.

  [[nodiscard]] bool drifts() const { return drift_exponent > 0 && age_s > 1; }
  [[nodiscard]] bool has_read_noise() const { return read_noise > 0 || !read_noise_uS.empty(); }
};

// A SET pulse raises the conductance, and a RESET pulse lowers it.
enum class Direction : std::uint8_t { kSet, kReset };
inline constexpr std::array kDirections{Direction::kSet, Direction::kReset};
[[nodiscard]] inline const char* name_of(Direction direction) {
  return direction == Direction::kSet ? "up" : "down";
}

struct DeviceSettings {
  std::string model = "ideal";
  int levels = 8;
  int pulse_steps = 100;
  double asymmetry = 0;
  double write_V = 1.2;
  double pulse_us = 1;
  double nonlinearity_V = 0.1;
  MessarisParameters messaris{};
  std::vector<double> table{};  // Rows of four: volt, seconds, uS before, uS after.
  Imperfections imperfections{};
  std::vector<double>
      pulses{};  // Pairs of volt and seconds, in place of the Messaris device's own.
  bool always_pulses =
      false;  // It then takes the best pulse towards a target, even if that overshoots.
  Parameters parameters{};  // Of the models that declare some.
  // Each is 0 for the usual one: SET is -write_V, RESET is write_V, and both last pulse_us.
  double set_V = 0;
  double set_us = 0;
  double reset_V = 0;
  double reset_us = 0;
  std::vector<double> table_noise_uS{};  // The deviation of the step of each of the table's rows.
};

}  // namespace neuristor
