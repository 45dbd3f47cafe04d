#include "sim/flow/device/fit_plots.h"

#include <algorithm>

#include "model/device/device.h"
#include "model/measure/rounding.h"
#include "sim/flow/device/device_json.h"

namespace neuristor {
namespace {

// A few of the long trains, from all over the files. Each point is a pulse, a reading and the
// model.
Json trains_of(const PulseFit& fit) {
  const std::vector<MeasuredStep>& steps = fit.steps.all;
  std::vector<std::pair<std::size_t, std::size_t>> trains;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (!steps[at].continues) trains.emplace_back(at, 0);
    ++trains.back().second;
  }
  std::erase_if(trains, [](const auto& train) { return train.second < kLongRun; });
  constexpr std::size_t kMostTrains = 6;
  constexpr std::size_t kMostPoints = 2000;
  const std::size_t shown = std::min(trains.size(), kMostTrains);
  Json plots = Json::array();
  for (std::size_t index = 0; index < shown; ++index) {
    const auto [first, count] = trains[index * trains.size() / shown];
    Json points =
        Json::array({{0, to_digits(steps[first].before_uS), to_digits(steps[first].state_uS)}});
    for (std::size_t at = 0; at < count; at += 1 + (count / kMostPoints))
      points.push_back(
          {at + 1, to_digits(steps[first + at].after_uS), to_digits(fit.free_run_uS[first + at])});
    plots.push_back(std::move(points));
  }
  return plots;
}

Json pulse_plots(const PulseFit& fit, const TileSettings& tiles) {
  constexpr std::size_t kMostSteps = 3000;
  const std::vector<MeasuredStep>& steps = fit.steps.all;
  const bool is_ramp = make_device(tiles.device, tiles.range())->is_set_by_amplitude();
  Json plots{{"trains", trains_of(fit)}};
  // An odd stride keeps both of two kinds of pulse that take turns.
  for (std::size_t at = 0; at < steps.size(); at += (steps.size() / kMostSteps) | 1) {
    const MeasuredStep& step = steps[at];
    if (is_ramp) {
      plots["amplitudes"].push_back(
          {step.pulse.volt, to_digits(step.after_uS), to_digits(fit.free_run_uS[at])});
      continue;
    }
    const Direction direction = direction_of(tiles.device, step.pulse.volt);
    const Pulse shown = whole_pulse(tiles.device, direction);
    if (step.pulse.volt == shown.volt &&
        to_digits(step.pulse.seconds, 3) == to_digits(shown.seconds, 3))
      plots["measured_steps"][name_of(direction)].push_back(
          {to_digits(step.state_uS), to_digits(step.read_change_uS(), 4)});
  }
  if (!is_ramp) plots["steps"] = steps_to_json(tiles);
  return plots;
}

}  // namespace

Json fit_plots(const DeviceFit& fit) {
  Json plots = fit.pulses ? pulse_plots(*fit.pulses, fit.tiles) : Json::object();
  constexpr std::size_t kMostBranches = 8;
  for (std::size_t at = 0; fit.iv && at < std::min(fit.iv->branches.size(), kMostBranches); ++at) {
    const IvBranch& branch = fit.iv->branches[at];
    Json points;
    for (const auto [volt, current_A] : branch.points)
      points.push_back({volt, std::abs(current_A), std::abs(fit.iv->current_A(branch, volt))});
    plots["sweeps"].push_back(std::move(points));
  }
  if (fit.relaxation) plots["relaxation"] = relaxation_to_json(fit.tiles);
  return plots;
}

}  // namespace neuristor
