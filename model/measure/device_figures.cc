#include "model/measure/device_figures.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/measure/rounding.h"

namespace neuristor {
namespace {

// Each amplitude of a ramp is a state. This is 0 if the direction has no ramp.
double states_in_ramp(const DeviceSettings& settings, ConductanceRange range, Direction direction) {
  constexpr std::size_t kFewestAmplitudes = 4;
  std::set<double> ends_uS;
  for (std::size_t at = 0; at < settings.table.size(); at += 4) {
    const double before_uS = settings.table[at + 2];
    const double after_uS = settings.table[at + 3];
    if (after_uS != before_uS && direction_to(after_uS, before_uS) == direction)
      ends_uS.insert(after_uS);
  }
  const auto middle = std::ranges::count_if(
      ends_uS, [&](double uS) { return std::abs(uS - range.middle_uS()) <= range.span_uS() / 4; });
  return ends_uS.size() < kFewestAmplitudes ? 0 : std::max(2.0 * static_cast<double>(middle), 1.0);
}

}  // namespace

std::vector<StepAtState> steps_by_state(const DeviceSettings& settings, ConductanceRange range,
                                        Direction direction) {
  constexpr int kStates = 40;
  constexpr int kDraws = 400;
  const std::unique_ptr<Device> device = make_device(settings, range);
  const Pulse pulse = whole_pulse(settings, direction);
  Random luck(0, StreamId::kCellEvents);
  std::vector<StepAtState> steps;
  for (int state = 0; state < kStates; ++state) {
    const double state_uS = std::lerp(range.low_uS, range.high_uS, (state + 0.5) / kStates);
    const double after_uS = device->respond_uS(state_uS, pulse);
    double variance = std::pow(settings.imperfections.cycle_variation * (after_uS - state_uS), 2);
    for (int draw = 0; draw < kDraws; ++draw)
      variance += std::pow(device->draw_uS(state_uS, pulse, luck) - after_uS, 2) / kDraws;
    steps.push_back({state_uS, after_uS - state_uS, std::sqrt(variance)});
  }
  return steps;
}

std::optional<DirectionFigures> figures_of(const DeviceSettings& settings, ConductanceRange range,
                                           Direction direction) {
  const std::unique_ptr<Device> device = make_device(settings, range);
  if (!device->is_incremental()) return std::nullopt;
  const std::vector<StepAtState> steps = steps_by_state(settings, range, direction);
  const auto middle = std::span(steps).subspan(steps.size() / 4, steps.size() / 2);
  double step_uS = 0;
  double deviation_uS = 0;
  for (const StepAtState& step : middle) {
    step_uS += (direction == Direction::kSet ? step.mean_uS : -step.mean_uS) /
               static_cast<double>(middle.size());
    deviation_uS += step.deviation_uS / static_cast<double>(middle.size());
  }
  if (const double states =
          device->is_set_by_amplitude() ? states_in_ramp(settings, range, direction) : 0;
      states > 0)
    step_uS = range.span_uS() / states;
  if (step_uS <= 0) return std::nullopt;
  return DirectionFigures{range.span_uS() / step_uS, deviation_uS / step_uS};
}

double asymmetry_of(DirectionFigures up, DirectionFigures down) {
  constexpr double kRounding = 1e-9;
  const double asymmetry = (down.states - up.states) / (down.states + up.states);
  return std::abs(asymmetry) < kRounding ? 0 : asymmetry;
}

double cycle_variation_of(const DeviceSettings& settings, ConductanceRange range) {
  constexpr double kLargest = 2;
  double noise = 0;
  for (const Direction direction : kDirections)
    noise += figures_of(settings, range, direction).value_or(DirectionFigures{}).cycle_noise / 2;
  return to_digits(std::min(noise, kLargest), 3);
}

}  // namespace neuristor
