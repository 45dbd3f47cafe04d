#include "model/device/relaxation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

// The first index for which `is_before` is false.
template <typename IsBefore>
int first_not(int count, IsBefore is_before) {
  int low = 0;
  for (int high = count; low < high;) {
    if (const int middle = (low + high) / 2; is_before(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace

void Relaxation::check() const {
  bool is_good = table_.size() % kRowSize == 0;
  for (int row = 0; is_good && row < rows(); ++row) {
    is_good = age_s(row) > 0 && (row == 0 || std::pair(age_s(row - 1), written_uS(row - 1)) <
                                                 std::pair(age_s(row), written_uS(row)));
  }
  if (is_good) return;
  throw Error(
      "device.relaxation needs rows of {} numbers, in the order of their ages and conductances; "
      "make "
      "it from measurements with device.relaxation_file",
      kRowSize);
}

double Relaxation::change_uS(int row, double from_uS, double score) const {
  const double place = (std::clamp(score / kWidestScore, -1.0, 1.0) + 1) / 2 * (kQuantiles - 1);
  const int quantile = std::min(static_cast<int>(place), kQuantiles - 2);
  const auto at = [&](int other) {
    return std::lerp(cell(other, 2 + quantile), cell(other, 3 + quantile), place - quantile);
  };
  const double age = age_s(row);
  const int above = first_not(rows(), [&](int other) {
    return std::pair(age_s(other), written_uS(other)) < std::pair(age, from_uS);
  });
  if (above == rows() || age_s(above) != age) return at(above - 1);
  if (above == 0 || age_s(above - 1) != age) return at(above);
  return std::lerp(at(above - 1), at(above),
                   (from_uS - written_uS(above - 1)) / (written_uS(above) - written_uS(above - 1)));
}

double Relaxation::relaxed_uS(double written_uS, double age_s, double score) const {
  const int later = first_not(rows() - 1, [&](int row) { return this->age_s(row) < age_s; });
  double moved_uS = change_uS(later, written_uS, score);
  if (later > 0 && this->age_s(later) > age_s) {
    const double earlier_s = this->age_s(later - 1);
    moved_uS = std::lerp(change_uS(later - 1, written_uS, score), moved_uS,
                         std::log(age_s / earlier_s) / std::log(this->age_s(later) / earlier_s));
  }
  return std::max(written_uS + moved_uS, 0.0);
}

Relaxation::Moments Relaxation::moments(double written_uS, double age_s) const {
  constexpr int kPointsPerScore = 8;
  constexpr int kPoints = 5 * kPointsPerScore;
  double total = 0;
  double sum_uS = 0;
  double squares_uS2 = 0;
  for (int point = -kPoints; point <= kPoints; ++point) {
    const double score = 1.0 * point / kPointsPerScore;
    const double weight = std::exp(-score * score / 2);
    const double change = relaxed_uS(written_uS, age_s, score) - written_uS;
    total += weight;
    sum_uS += weight * change;
    squares_uS2 += weight * change * change;
  }
  const double mean_uS = sum_uS / total;
  return {written_uS + mean_uS, std::max((squares_uS2 / total) - (mean_uS * mean_uS), 0.0)};
}

}  // namespace neuristor
