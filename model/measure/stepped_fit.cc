#include "model/measure/stepped_fit.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/measure/device_figures.h"

namespace neuristor {
namespace {

// What one pulse uses up: of the range for a linear cell, and as an exponent for soft bounds.
double dose_in(std::span<const MeasuredStep> steps, ConductanceRange window, double volt,
               Direction direction, bool is_linear) {
  double moved = 0;
  double weights = 0;
  for (const MeasuredStep& step : steps) {
    if (step.pulse.volt != volt) continue;
    const bool is_set = direction == Direction::kSet;
    const double room = (is_set ? window.high_uS - step.state_uS : step.state_uS - window.low_uS) /
                        window.span_uS();
    const double part =
        (is_set ? step.change_uS : -step.change_uS) / step.cell_factor / window.span_uS();
    constexpr double kNearTheBound = 0.05;  // Which cuts a linear cell's steps short.
    const double clear = room - part > kNearTheBound ? 1 : 0;
    moved += (is_linear ? clear : room) * part;
    weights += is_linear ? clear : room * room;
  }
  return is_linear ? moved / weights : -std::log1p(-moved / weights);
}

}  // namespace

std::optional<DeviceSettings> fit_stepped(const std::string& model,
                                          std::span<const MeasuredStep> steps,
                                          ConductanceRange window, const DeviceSettings& table) {
  std::set<PulseShape> pulses;
  for (const MeasuredStep& step : steps) pulses.insert(step.pulse);
  const double up = dose_in(steps, window, table.set_V, Direction::kSet, model == "linear");
  const double down = dose_in(steps, window, table.reset_V, Direction::kReset, model == "linear");
  const double pulse_steps = std::round(2 / (up + down));
  constexpr double kMostSteps = 1e5;
  constexpr double kMostAsymmetry = 0.99;
  const double asymmetry = std::round(1e4 * (up - down) / (up + down)) / 1e4;
  const bool is_in_range =
      pulse_steps >= 1 && pulse_steps <= kMostSteps && std::abs(asymmetry) <= kMostAsymmetry;
  if (pulses.size() != 2 || table.set_V == table.reset_V || !is_in_range) return std::nullopt;
  DeviceSettings device = table;
  device.model = model;
  device.pulse_steps = static_cast<int>(pulse_steps);
  device.asymmetry = asymmetry + 0.0;  // Which is never -0.
  device.table = device.table_noise_uS = {};
  device.imperfections.cycle_variation = cycle_variation_of(table, window);
  return device;
}

}  // namespace neuristor
