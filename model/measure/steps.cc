#include "model/measure/steps.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "model/base/error.h"
#include "model/base/statistics.h"
#include "model/measure/rounding.h"
#include "model/measure/smoothing.h"

namespace neuristor {
namespace {

struct PulseRun {
  std::size_t first_step;
  std::span<const double> reads_uS;

  [[nodiscard]] bool is_long() const { return reads_uS.size() > kLongRun; }
  [[nodiscard]] bool rises() const { return reads_uS.back() > reads_uS.front(); }
};

void merge_like_pulses(Measurements& measurements) {
  constexpr std::size_t kMostShapes = 512;
  const auto count_shapes = [&] {
    std::set<PulseShape> shapes;
    for (const PulseTrain& train : measurements.trains)
      shapes.insert(train.pulses.begin(), train.pulses.end());
    return shapes.size();
  };
  if (count_shapes() <= kMostShapes) return;
  for (PulseTrain& train : measurements.trains) {
    for (PulseShape& pulse : train.pulses)
      pulse = {to_digits(pulse.volt, 2), to_digits(pulse.seconds, 1)};
  }
  measurements.assumptions.add(
      "the pulses differ in so many ways that their voltages are rounded to two digits, and their "
      "widths to one");
  if (const std::size_t shapes = count_shapes(); shapes > kMostShapes)
    throw Error("there are {} different pulses, and the limit is {}; leave some out", shapes,
                kMostShapes);
}

void smooth(std::span<const PulseRun> runs, std::vector<MeasuredStep>& steps) {
  for (const bool rises : {true, false}) {
    std::vector<std::span<const double>> long_ones;
    for (const PulseRun& run : runs) {
      if (run.rises() == rises && run.is_long()) long_ones.push_back(run.reads_uS);
    }
    const TrendNoise noise = trend_noise_of(long_ones);
    for (const PulseRun& run : runs) {
      if (run.rises() != rises) continue;
      const std::vector<double> levels =
          smoothed(run.reads_uS, run.is_long() ? noise : TrendNoise{});
      for (std::size_t at = 1; at < levels.size(); ++at) {
        MeasuredStep& step = steps[run.first_step + at - 1];
        step.state_uS = levels[at - 1];
        step.change_uS = levels[at] - levels[at - 1];
        step.write_share = noise.write_share;
      }
    }
  }
}

void widen(ConductanceRange& range, const MeasuredStep& step) {
  range.widen_to(step.state_uS);
  range.widen_to(step.state_uS + step.change_uS);
}

// Each cell is scaled to the geometric mean of their windows. A few pulses do not show a window.
void scale_cells(MeasuredSteps& steps) {
  std::vector<ConductanceRange> windows(steps.cells, kNoRange);
  std::vector<int> pulses(steps.cells);
  for (const MeasuredStep& step : steps.all) {
    widen(windows[step.cell], step);
    ++pulses[step.cell];
  }
  if (steps.cells < 2 || std::ranges::min(pulses) < kLongRun) return;
  std::vector<double> logs;
  logs.reserve(windows.size());
  for (const ConductanceRange& window : windows) logs.push_back(std::log(window.middle_uS()));
  if (!std::ranges::all_of(logs, [](double log) { return std::isfinite(log); })) return;
  const Estimate spread = estimate_mean(logs);
  steps.range_variation = std::sqrt(std::expm1(spread.deviation * spread.deviation));
  for (MeasuredStep& step : steps.all) {
    for (double* uS : {&step.before_uS, &step.after_uS, &step.state_uS, &step.change_uS})
      *uS *= std::exp(spread.mean - logs[step.cell]);
  }
}

// Of many runs, the few that go furthest do not count.
ConductanceRange window_of(std::span<const MeasuredStep> steps, std::span<const PulseRun> runs) {
  ConductanceRange whole = kNoRange;
  std::vector<double> lows_uS;
  std::vector<double> highs_uS;
  for (const PulseRun& run : runs) {
    ConductanceRange own = kNoRange;
    for (const MeasuredStep& step : steps.subspan(run.first_step, run.reads_uS.size() - 1)) {
      widen(own, step);
      widen(whole, step);
    }
    if (!run.is_long()) continue;
    lows_uS.push_back(own.low_uS);
    highs_uS.push_back(own.high_uS);
  }
  constexpr std::size_t kManyRuns = 30;
  if (lows_uS.size() < kManyRuns) return whole;
  std::ranges::sort(lows_uS);
  std::ranges::sort(highs_uS, std::greater());
  return {lows_uS[lows_uS.size() / 10], highs_uS[highs_uS.size() / 10]};
}

}  // namespace

MeasuredSteps steps_of(Measurements& measurements) {
  merge_like_pulses(measurements);
  MeasuredSteps steps;
  std::vector<PulseRun> runs;
  std::map<std::string, int> cells;
  for (const PulseTrain& train : measurements.trains) {
    const int cell = cells.emplace(train.cell, static_cast<int>(cells.size())).first->second;
    for (std::size_t at = 0; at < train.pulses.size(); ++at) {
      if (at == 0 || train.pulses[at] != train.pulses[at - 1])
        runs.push_back({steps.all.size(), {&train.reads_uS[at], 1}});
      runs.back().reads_uS = {runs.back().reads_uS.data(), runs.back().reads_uS.size() + 1};
      steps.all.push_back({train.pulses[at], cell, static_cast<int>(runs.size()) - 1, at > 0,
                           train.reads_uS[at], train.reads_uS[at + 1]});
    }
  }
  constexpr std::size_t kFewestPulses = 4;
  if (steps.all.size() < kFewestPulses)
    throw Error("there are {} pulses, and a fit needs at least {}", steps.all.size(),
                kFewestPulses);
  steps.cells = static_cast<int>(cells.size());
  smooth(runs, steps.all);
  scale_cells(steps);
  ConductanceRange& window = steps.window =
      measurements.table_range.value_or(window_of(steps.all, runs));
  constexpr double kLargest_uS = 1e6;
  constexpr double kLargestRatio = 1e6;
  if (const bool is_plausible = window.high_uS > 0 && window.high_uS <= kLargest_uS; !is_plausible)
    throw Error(
        "the highest conductance is {:g} uS, expected above 0 and up to 1 S; check the unit, or "
        "name it with --columns",
        window.high_uS);
  window = {to_digits(std::max(window.low_uS, window.high_uS / kLargestRatio)),
            to_digits(window.high_uS)};
  if (window.span_uS() <= 0)
    throw Error("all the readings are {:g} uS, so the pulses did nothing", window.high_uS);
  return steps;
}

}  // namespace neuristor
