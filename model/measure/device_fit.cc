#include "model/measure/device_fit.h"

#include <algorithm>

#include "model/measure/rounding.h"
#include "model/measure/write_budget.h"

namespace neuristor {
namespace {

// A sweep that switches shows the cell's low and high states.
ConductanceRange range_of(const IvFit& fit) {
  std::vector<double> states_uS;
  states_uS.reserve(fit.branches.size());
  for (const IvBranch& branch : fit.branches)
    states_uS.push_back(to_digits(branch.conductance_uS, 3));
  std::ranges::sort(states_uS);
  const std::size_t outliers = states_uS.size() / 10;
  return {states_uS[outliers], states_uS[states_uS.size() - 1 - outliers]};
}

}  // namespace

DeviceFit fit_device(Measurements& measurements, const std::string& model) {
  DeviceFit fit;
  const auto offer_range = [&](ConductanceRange range, double least_ratio) {
    constexpr double kLargest_uS = 1e6;
    if (fit.has_range || range.high_uS <= least_ratio * range.low_uS || range.high_uS > kLargest_uS)
      return;
    fit.has_range = true;
    fit.tiles.g_min_uS = range.low_uS;
    fit.tiles.g_max_uS = range.high_uS;
  };
  if (!measurements.trains.empty()) {
    fit.pulses = fit_pulses(measurements, model, fit.verdict);
    fit.tiles.device = fit.pulses->device;
    offer_range(fit.pulses->range, 1);
    fit.tiles.programming = programming_for(fit.tiles);
  }
  constexpr double kTwoStates = 1.5;
  Imperfections& faults = fit.tiles.device.imperfections;
  if (!measurements.retention.empty()) {
    fit.relaxation = fit_relaxation(measurements, fit.verdict);
    faults.relaxation = fit.relaxation->table;
    offer_range(fit.relaxation->range, kTwoStates);
  }
  if (!measurements.sweeps.empty()) {
    fit.iv = fit_iv(measurements, fit.verdict);
    faults.iv_V = fit.iv->iv_V;
    offer_range(range_of(*fit.iv), kTwoStates);
  }
  return fit;
}

}  // namespace neuristor
