#include "model/measure/iv_fit.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"
#include "model/measure/rounding.h"

namespace neuristor {
namespace {

constexpr double kHighestRead_V = 0.5;

// Near 0 V there is mostly noise, and at the compliance limit the current is the instrument's.
std::vector<IvBranch> branches_of(std::span<const std::vector<IvPoint>> sweeps, double highest_V) {
  constexpr double kSwitch =
      3;  // The conductance changes by this factor from one point to the next.
  constexpr std::size_t kFewestPoints = 3;
  std::vector<IvBranch> branches;
  for (const std::vector<IvPoint>& sweep : sweeps) {
    double most_A = 0;
    double most_V = 0;
    for (const auto [volt, current_A] : sweep) {
      most_A = std::max(most_A, std::abs(current_A));
      most_V = std::min(std::max(most_V, std::abs(volt)), highest_V);
    }
    const auto is_at_limit = [&](IvPoint point) {
      return std::abs(point.current_A) > 0.99 * most_A;
    };
    const bool has_limit = std::ranges::count_if(sweep, is_at_limit) > 4;
    bool goes_on = false;
    for (const IvPoint point : sweep) {
      const double size_V = std::abs(point.volt);
      if (size_V > most_V || size_V <= most_V / 20 || point.current_A == 0 ||
          (has_limit && is_at_limit(point))) {
        goes_on = false;
        continue;
      }
      if (goes_on) {
        const IvPoint last = branches.back().points.back();
        const double ratio = std::abs(point.current_A / point.volt / (last.current_A / last.volt));
        goes_on = point.volt * last.volt > 0 && ratio < kSwitch && ratio > 1 / kSwitch;
      }
      if (!std::exchange(goes_on, true)) branches.emplace_back();
      branches.back().points.push_back(point);
    }
  }
  std::erase_if(branches,
                [](const IvBranch& branch) { return branch.points.size() < kFewestPoints; });
  return branches;
}

// In the logarithm of the current, where each branch's conductance is only an offset.
void fit_conductances(IvFit& fit) {
  double squares = 0;
  double count = 0;
  for (IvBranch& branch : fit.branches) {
    branch.conductance_uS = 1;
    std::vector<double> logs;
    logs.reserve(branch.points.size());
    for (const auto [volt, current_A] : branch.points)
      logs.push_back(std::log(std::abs(current_A / fit.current_A(branch, volt))));
    const Estimate offset = estimate_mean(logs);
    branch.conductance_uS = std::exp(offset.mean);
    squares += offset.deviation * offset.deviation * static_cast<double>(logs.size() - 1);
    count += static_cast<double>(logs.size());
  }
  fit.rms_relative_error = std::sqrt(squares / count);
}

}  // namespace

double IvFit::current_A(const IvBranch& branch, double volt) const {
  return 1e-6 * branch.conductance_uS * (iv_V > 0 ? iv_V * std::sinh(volt / iv_V) : volt);
}

IvFit fit_iv(Measurements& measurements, Verdict& verdict) {
  IvFit fit{.branches = branches_of(measurements.sweeps, kHighestRead_V)};
  if (fit.branches.empty()) {
    fit.branches = branches_of(measurements.sweeps, INFINITY);
  } else if (std::ranges::any_of(measurements.sweeps, [](const std::vector<IvPoint>& sweep) {
               return std::ranges::any_of(
                   sweep, [](IvPoint point) { return std::abs(point.volt) > kHighestRead_V; });
             })) {
    measurements.assumptions.add(
        "the I-V curve is fitted only within {} V of 0, where cells are read", kHighestRead_V);
  }
  if (fit.branches.empty())
    throw Error(
        "no sweep has three points in a row with a current, between which the cell does not "
        "switch");
  fit_conductances(fit);
  IvFit trial = fit;
  // A search over three decades, and then one around its best.
  double low_V = 0.03;
  for (const double ratio : {1.1, 1.002}) {
    for (int point = 0; point <= (ratio > 1.01 ? 70 : 100); ++point) {
      trial.iv_V = to_digits(low_V * std::pow(ratio, point), 4);
      fit_conductances(trial);
      if (trial.rms_relative_error < fit.rms_relative_error) fit = trial;
    }
    if (fit.iv_V == 0) break;
    low_V = fit.iv_V / ratio;
  }
  constexpr double kGood = 0.05;
  verdict.judge(
      fit.rms_relative_error, kGood,
      fmt::format("the I-V curve misses the currents by {:.1f}%", 100 * fit.rms_relative_error));
  return fit;
}

}  // namespace neuristor
