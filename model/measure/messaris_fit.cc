#include "model/measure/messaris_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "model/base/error.h"
#include "model/device/messaris.h"
#include "model/measure/least_squares.h"

namespace neuristor {
namespace {

// Running freely keeps read noise out of the model's input, where it would bias the fit.
std::vector<double> relative_errors(std::span<const MeasuredStep> steps,
                                    const MessarisParameters& parameters, bool runs_freely) {
  std::vector<double> errors;
  double ohm = 0;
  for (const MeasuredStep& step : steps) {
    ohm = messaris_ohm(parameters, runs_freely && step.continues ? ohm : 1e6 / step.before_uS,
                       step.pulse.volt, step.pulse.seconds);
    errors.push_back((ohm * step.after_uS / 1e6) - 1);
  }
  return errors;
}

// The search is slow, so of many steps it gets whole trains from all over them.
std::vector<MeasuredStep> some_trains(std::span<const MeasuredStep> steps) {
  constexpr std::size_t kEnough = 3000;
  const std::size_t stride = 1 + (steps.size() / kEnough);
  std::vector<MeasuredStep> some;
  for (std::size_t train = 0; const MeasuredStep& step : steps) {
    if (!step.continues) ++train;
    if ((train - 1) % stride == 0 && some.size() < 4 * kEnough) some.push_back(step);
  }
  return some;
}

// The voltage and the width to write with.
DeviceSettings surveyed(std::span<const MeasuredStep> steps) {
  constexpr int kFewestPulses = 4;
  DeviceSettings device{.model = "messaris", .write_V = INFINITY, .pulse_us = INFINITY};
  double rise = 0;
  for (const int sign : {1, -1}) {
    int pulses = 0;
    double largest_V = 0;
    for (const MeasuredStep& step : steps) {
      if (sign * step.pulse.volt <= 0) continue;
      if (std::min(step.before_uS, step.after_uS) <= 0) throw Error("a reading is not above 0 S");
      ++pulses;
      largest_V = std::max(largest_V, std::abs(step.pulse.volt));
      device.pulse_us = std::min(device.pulse_us, step.pulse.seconds * 1e6);
      rise += step.pulse.volt * std::log(step.before_uS / step.after_uS);
    }
    if (pulses < kFewestPulses)
      throw Error("there are {} {} pulses, and it needs at least {}", pulses,
                  sign > 0 ? "positive" : "negative", kFewestPulses);
    device.write_V = std::min(device.write_V, largest_V);
  }
  if (rise <= 0)
    throw Error("in this model positive pulses raise the resistance, but these lower it");
  return device;
}

// The search works in numbers near 1 that are nearly independent: for each polarity, the logarithms
// of the rate at write_V and of t, then the limit at write_V and its slope, in units of `ohm`.
struct MessarisCoordinates {
  double write_V;
  double ohm;

  [[nodiscard]] MessarisParameters parameters(std::span<const double> x) const {
    const auto branch = [&](std::span<const double> y, double sign) -> MessarisBranch {
      const double t_V = std::exp(std::clamp(y[1], -4.0, 6.0));
      return {.a_per_ohm_s = sign * std::exp(y[0]) / std::expm1(write_V / t_V),
              .t_V = t_V,
              .a0_ohm = ohm * (y[2] - y[3]),
              .a1_ohm_per_V = sign * ohm * y[3] / write_V};
    };
    return {branch(x.first(4), 1), branch(x.last(4), -1)};
  }
};

// The measured pulses, and bursts of them, which in this model are just longer ones.
std::vector<double> measured_pulses(std::span<const MeasuredStep> steps) {
  std::set<PulseShape> shapes;
  for (const MeasuredStep& step : steps) shapes.insert(step.pulse);
  std::vector<double> pulses;
  for (const PulseShape& shape : shapes) {
    for (const double burst : {1, 4, 16, 64}) {
      if (burst == 1 || burst * shape.seconds <= 1)
        pulses.insert(pulses.end(), {shape.volt, burst * shape.seconds});
    }
  }
  return pulses;
}

}  // namespace

bool has_single_amplitude(std::span<const MeasuredStep> steps) {
  std::array<std::set<double>, 2> amplitudes;
  for (const MeasuredStep& step : steps)
    amplitudes[step.pulse.volt > 0 ? 1 : 0].insert(step.pulse.volt);
  return amplitudes[0].size() == 1 || amplitudes[1].size() == 1;
}

DeviceSettings fit_messaris(std::span<const MeasuredStep> steps, ConductanceRange window) {
  DeviceSettings device = surveyed(steps);
  const std::vector<MeasuredStep> some = some_trains(steps);
  const MessarisCoordinates coordinates{device.write_V, 1e6 / window.low_uS};
  // The rate may be anywhere within decades, so the search starts from several. Single steps give a
  // smoother problem, whose answer is the start of the real one.
  double least = INFINITY;
  for (const double dose : {1e-4, 1e-3, 1e-2, 1e-1, 1.0}) {
    const double log_rate = std::log(dose / (coordinates.ohm * device.pulse_us * 1e-6));
    std::vector<double> x{log_rate, 0, 1.2, 0, log_rate, 0, 0.8 * window.low_uS / window.high_uS,
                          0};
    for (const bool runs_freely : {false, true}) {
      x = minimise_squares(
          [&](std::span<const double> y) {
            return relative_errors(some, coordinates.parameters(y), runs_freely);
          },
          x);
    }
    const std::vector<double> errors = relative_errors(some, coordinates.parameters(x), true);
    if (const double squares =
            std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0);
        squares < least) {
      least = squares;
      device.messaris = coordinates.parameters(x);
    }
  }
  if (!std::isfinite(least)) throw Error("its search found no parameters");
  if (has_single_amplitude(steps)) device.pulses = measured_pulses(steps);
  return device;
}

}  // namespace neuristor
