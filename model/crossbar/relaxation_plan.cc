#include "model/crossbar/relaxation_plan.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"
#include "model/device/relaxation.h"

namespace neuristor {
namespace {

constexpr int kPlanSteps = 128;

double point_of(ConductanceRange range, int point) {
  return std::lerp(range.low_uS, range.high_uS, 1.0 * point / kPlanSteps);
}

double between_points(const std::vector<double>& values, ConductanceRange range, double g_uS) {
  const double place = (range.clamp(g_uS) - range.low_uS) / range.span_uS() * kPlanSteps;
  const int below = std::min(static_cast<int>(place), kPlanSteps - 1);
  return std::lerp(values[below], values[below + 1], place - below);
}

}  // namespace

RelaxationPlan::RelaxationPlan(const TileSettings& settings)
    : relaxed_(settings), written_(settings.range()) {
  const Imperfections& faults = settings.device.imperfections;
  std::vector<double> variances_uS2;
  for (int point = 0; point <= kPlanSteps; ++point) {
    const auto [mean, variance] =
        Relaxation(faults.relaxation).moments(point_of(written_, point), faults.age_s);
    means_uS_.push_back(point == 0 ? mean : std::max(mean, means_uS_.back()));
    variances_uS2.push_back(variance);
  }
  relaxed_.g_min_uS = means_uS_.front();
  relaxed_.g_max_uS = means_uS_.back();
  if (relaxed_.range().span_uS() <= 0)
    throw Error("after device.age_s = {:g}, all cells have relaxed to one state; lower it",
                faults.age_s);

  std::vector<double> scatter_uS2;
  for (int point = 0; point <= kPlanSteps; ++point) {
    const double wanted_uS = point_of(relaxed_.range(), point);
    const auto above = std::lower_bound(means_uS_.begin() + 1, means_uS_.end() - 1, wanted_uS);
    const double part = *above > above[-1] ? (wanted_uS - above[-1]) / (*above - above[-1]) : 0;
    writes_uS_.push_back(point_of(written_, static_cast<int>(above - means_uS_.begin()) - 1) +
                         (part * written_.span_uS() / kPlanSteps));
    scatter_uS2.push_back(between_points(variances_uS2, written_, writes_uS_.back()));
  }
  // A higher pair takes more power, so it must be clearly steadier.
  constexpr double kClearlyLess = 0.9;
  for (int difference = 0; difference <= kPlanSteps; ++difference) {
    const auto scatter = [&](int lower) {
      return scatter_uS2[lower] + scatter_uS2[lower + difference];
    };
    int best = 0;
    for (int lower = 1; lower + difference <= kPlanSteps; ++lower) {
      if (scatter(lower) < std::min(scatter(best), kClearlyLess * scatter(0))) best = lower;
    }
    lower_cells_uS_.push_back(point_of(relaxed_.range(), best));
  }
}

CellPair RelaxationPlan::pair_for(double difference_uS) const {
  if (relaxed_.mapping != Mapping::kBalanced) return relaxed_.pair_for(difference_uS);
  const ConductanceRange range = relaxed_.range();
  const double gap_uS = std::min(std::abs(difference_uS), range.span_uS());
  const double lower_uS = std::min(
      lower_cells_uS_[std::lround(gap_uS / range.span_uS() * kPlanSteps)], range.high_uS - gap_uS);
  return difference_uS > 0 ? CellPair{lower_uS + gap_uS, lower_uS}
                           : CellPair{lower_uS, lower_uS + gap_uS};
}

double RelaxationPlan::to_write_uS(double relaxed_uS) const {
  return written_.clamp(between_points(writes_uS_, relaxed_.range(), relaxed_uS));
}

double RelaxationPlan::mean_uS(double written_uS) const {
  return between_points(means_uS_, written_, written_uS);
}

}  // namespace neuristor
