#include "model/device/device_fit.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "model/base/error.h"
#include "model/device/device.h"
#include "model/device/least_squares.h"
#include "model/device/messaris.h"

namespace neuristor {
namespace {

using Records = std::span<const PulseRecord>;
using Response = std::function<double(double ohm, const PulseRecord&)>;

// Running freely keeps read noise out of the model's input, where it would bias the fit.
std::vector<double> relative_errors(Records records, const Response& respond, bool runs_freely) {
  std::vector<double> errors;
  double ohm = 0;
  double last_read_ohm = 0;
  for (const PulseRecord& record : records) {
    ohm = respond(runs_freely && record.before_ohm == last_read_ohm ? ohm : record.before_ohm,
                  record);
    errors.push_back((ohm / record.after_ohm) - 1);
    last_read_ohm = record.after_ohm;
  }
  return errors;
}

double rms(const std::vector<double>& values) {
  double squares = 0;
  for (const double value : values) squares += value * value;
  return std::sqrt(squares / static_cast<double>(values.size()));
}

// What any model takes from the records: their range, and the voltage and width to write with.
DeviceFit survey(Records records, const char* model) {
  constexpr int kFewestPulses = 4;
  DeviceFit fit;
  fit.device.model = model;
  fit.device.write_V = fit.device.pulse_us = fit.measured.low_uS = INFINITY;
  for (const int sign : {1, -1}) {
    int pulses = 0;
    double largest_V = 0;
    for (const PulseRecord& record : records) {
      fit.measured = {std::min(fit.measured.low_uS, 1e6 / record.after_ohm),
                      std::max(fit.measured.high_uS, 1e6 / record.after_ohm)};
      if (sign * record.volt <= 0 || record.seconds == 0) continue;
      ++pulses;
      largest_V = std::max(largest_V, std::abs(record.volt));
      fit.device.pulse_us = std::min(fit.device.pulse_us, record.seconds * 1e6);
    }
    if (pulses < kFewestPulses) {
      throw Error("there are {} {} pulses, and a fit needs at least {}", pulses,
                  sign > 0 ? "positive" : "negative", kFewestPulses);
    }
    fit.device.write_V = std::min(fit.device.write_V, largest_V);
  }
  return fit;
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

void warn_of_single_amplitudes(Records records, DeviceFit& fit) {
  std::map<bool, std::set<double>> amplitudes;
  for (const PulseRecord& record : records) {
    if (record.volt != 0) amplitudes[record.volt > 0].insert(record.volt);
  }
  for (const auto& [positive, volts] : amplitudes) {
    if (volts.size() > 1) continue;
    fit.warnings.push_back(
        fmt::format("all {} pulses are of {:g} V, so the fit says nothing about other voltages",
                    positive ? "positive" : "negative", *volts.begin()));
  }
}

}  // namespace

DeviceFit fit_messaris(Records records) {
  DeviceFit fit = survey(records, "messaris");
  double rise = 0;
  for (const PulseRecord& record : records) {
    rise += record.volt * std::log(record.after_ohm / record.before_ohm);
  }
  if (rise <= 0) {
    throw Error(
        "in this model positive pulses raise the resistance, but these lower it; negate the "
        "voltages");
  }
  const MessarisCoordinates coordinates{fit.device.write_V, 1e6 / fit.measured.low_uS};
  const auto errors = [&](std::span<const double> x, bool runs_freely) {
    const MessarisParameters parameters = coordinates.parameters(x);
    return relative_errors(
        records,
        [&](double ohm, const PulseRecord& record) {
          return messaris_ohm(parameters, ohm, record.volt, record.seconds);
        },
        runs_freely);
  };
  // The rate may be anywhere within decades, so the search starts from several. Single steps give a
  // smoother problem, whose answer is the start of the real one.
  fit.rms_relative_error = INFINITY;
  for (const double dose : {1e-4, 1e-3, 1e-2, 1e-1, 1.0}) {
    const double log_rate = std::log(dose / (coordinates.ohm * fit.device.pulse_us * 1e-6));
    std::vector<double> x{
        log_rate, 0, 1.2, 0, log_rate, 0, 0.8 * fit.measured.low_uS / fit.measured.high_uS, 0};
    for (const bool runs_freely : {false, true}) {
      x = minimise_squares([&](std::span<const double> y) { return errors(y, runs_freely); }, x);
    }
    if (const double error = rms(errors(x, true)); error < fit.rms_relative_error) {
      fit.rms_relative_error = error;
      fit.device.messaris = coordinates.parameters(x);
    }
  }
  if (!std::isfinite(fit.rms_relative_error)) {
    throw Error("the Messaris model cannot be fitted to these pulses");
  }
  warn_of_single_amplitudes(records, fit);
  return fit;
}

DeviceFit fit_table(Records records) {
  constexpr std::size_t kMostShapes = 32;
  constexpr std::size_t kPointsPerShape = 12;
  DeviceFit fit = survey(records, "table");
  std::map<std::pair<double, double>, std::vector<PulseRecord>> by_shape;
  for (const PulseRecord& record : records) {
    if (record.volt != 0 && record.seconds > 0) {
      by_shape[{record.volt, record.seconds}].push_back(record);
    }
  }
  if (by_shape.size() > kMostShapes) {
    throw Error("there are {} different pulses, and a table holds {}; use the messaris model",
                by_shape.size(), kMostShapes);
  }
  for (auto& [shape, group] : by_shape) {
    // Sorting by the reading before the pulse alone would turn its noise into a pull to the middle.
    std::ranges::sort(group, {}, [](const PulseRecord& record) {
      return std::pair(record.before_ohm + record.after_ohm, record.before_ohm);
    });
    const std::size_t points = std::min(kPointsPerShape, group.size());
    for (std::size_t point = 0; point < points; ++point) {
      const std::size_t first = point * group.size() / points;
      const std::size_t count = ((point + 1) * group.size() / points) - first;
      double before_uS = 0;
      double after_uS = 0;
      for (const PulseRecord& record : std::span(group).subspan(first, count)) {
        before_uS += 1e6 / record.before_ohm / static_cast<double>(count);
        after_uS += 1e6 / record.after_ohm / static_cast<double>(count);
      }
      fit.device.table.insert(fit.device.table.end(),
                              {shape.first, shape.second, before_uS, after_uS});
    }
  }
  const std::unique_ptr<Device> device = make_device(fit.device, fit.measured);
  fit.rms_relative_error = rms(relative_errors(
      records,
      [&](double ohm, const PulseRecord& record) {
        return 1e6 / device->respond_uS(1e6 / ohm, {record.volt, record.seconds});
      },
      true));
  return fit;
}

}  // namespace neuristor
