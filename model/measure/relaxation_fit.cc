#include "model/measure/relaxation_fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "model/base/error.h"
#include "model/base/random.h"
#include "model/device/relaxation.h"
#include "model/measure/rounding.h"

namespace neuristor {
namespace {

using Retained = std::vector<RetentionRecord>;

// Ages that are alike count as one, their geometric mean.
std::map<double, Retained> by_age(const Retained& records) {
  constexpr std::size_t kMostAges = 16;
  std::map<long, Retained> groups;
  for (double per_decade = 3; groups.empty() || groups.size() > kMostAges; per_decade /= 2) {
    groups.clear();
    for (const RetentionRecord& record : records)
      groups[std::lround(per_decade * std::log10(record.age_s))].push_back(record);
  }
  std::map<double, Retained> ages;
  for (auto& [key, group] : groups) {
    double logs = 0;
    for (const RetentionRecord& record : group) logs += std::log(record.age_s);
    std::ranges::sort(group, {}, [](const RetentionRecord& record) {
      return std::pair(record.written_uS, record.cell);
    });
    constexpr double kOldest_s = 1e12;
    ages[std::min(to_digits(std::exp(logs / static_cast<double>(group.size())), 3), kOldest_s)] =
        std::move(group);
  }
  return ages;
}

int cells_in(const Retained& records) {
  std::set<int> cells;
  for (const RetentionRecord& record : records) cells.insert(record.cell);
  return static_cast<int>(cells.size());
}

// A few quantiles miss some of the tails, so they are stretched to the cells' mean and deviation.
std::vector<double> quantiles_of(std::vector<double> changes_uS) {
  std::ranges::sort(changes_uS);
  constexpr double kClearOfZero_uS = 1e7;
  std::vector<double> row{1, kClearOfZero_uS};
  for (int quantile = 0; quantile < Relaxation::kQuantiles; ++quantile) {
    const double place = std::erfc(-Relaxation::score_of(quantile) / std::numbers::sqrt2) / 2 *
                         static_cast<double>(changes_uS.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    row.push_back(std::lerp(changes_uS[below],
                            changes_uS[std::min(below + 1, changes_uS.size() - 1)],
                            place - std::floor(place)));
  }
  const auto [mean_uS, variance] = Relaxation(row).moments(kClearOfZero_uS, 1);
  const Estimate wanted =
      changes_uS.size() > 1 ? estimate_mean(changes_uS) : Estimate{changes_uS[0]};
  const double stretch = variance > 1e-12 ? wanted.deviation / std::sqrt(variance) : 0;
  row.erase(row.begin(), row.begin() + 2);
  for (double& change_uS : row)
    change_uS = to_digits(wanted.mean + (stretch * (change_uS - (mean_uS - kClearOfZero_uS))), 4);
  return row;
}

// Each row has an equal share of an age's records.
std::vector<double> relaxation_table(const std::map<double, Retained>& ages) {
  constexpr int kMostStates = 16;
  constexpr int kCellsPerState = 30;
  std::vector<double> table;
  for (const auto& [age_s, records] : ages) {
    const int cells = cells_in(records);
    const std::size_t states =
        cells <= kMostStates ? cells : std::clamp(cells / kCellsPerState, 4, kMostStates);
    double last_uS = -1;
    for (std::size_t state = 0; state < states; ++state) {
      std::vector<double> changes_uS;
      double written_uS = 0;
      for (std::size_t at = state * records.size() / states;
           at < (state + 1) * records.size() / states; ++at) {
        changes_uS.push_back(records[at].later_uS - records[at].written_uS);
        written_uS += records[at].written_uS;
      }
      written_uS = to_digits(written_uS / static_cast<double>(changes_uS.size()), 4);
      if (written_uS <= last_uS) continue;
      table.insert(table.end(), {age_s, last_uS = written_uS});
      std::ranges::copy(quantiles_of(changes_uS), std::back_inserter(table));
    }
  }
  return table;
}

void compare_held_out(std::map<double, Retained> ages, RelaxationFit& fit, Verdict& verdict) {
  std::map<double, std::vector<ChangeAtState>> held_out;
  for (auto& [age_s, records] : ages) {
    std::vector<ChangeAtState>& own = held_out[age_s];
    std::erase_if(records, [&](const RetentionRecord& record) {
      if (record.cell % 4 == 2)
        own.push_back({record.written_uS, record.later_uS - record.written_uS});
      return record.cell % 4 == 2;
    });
  }
  const std::vector<double> table = relaxation_table(ages);
  Random luck(0, StreamId::kCellRelaxation);
  double worst = 0;
  for (const auto& [age_s, measured] : held_out) {
    if (measured.empty() || table.empty()) continue;
    constexpr std::size_t kDraws = 100'000;
    std::vector<ChangeAtState> drawn;
    while (drawn.size() < std::max(kDraws, measured.size())) {
      const double state_uS = measured[drawn.size() % measured.size()].state_uS;
      drawn.push_back(
          {state_uS, Relaxation(table).relaxed_uS(state_uS, age_s, luck.normal()) - state_uS});
    }
    double squares = 0;
    const std::vector<Band>& bands =
        fit.held_out.emplace_back(age_s, compare_in_bands(measured, drawn, fit.range)).second;
    for (const Band& band : bands) {
      if (band.measured.deviation > 0)
        squares += std::pow((band.model.deviation / band.measured.deviation) - 1, 2) * band.count;
    }
    worst = std::max(worst, std::sqrt(squares / static_cast<double>(measured.size())));
  }
  constexpr double kGood = 0.15;
  verdict.judge(worst, kGood,
                fmt::format("at the worst age, the spread of held-out cells is missed by {:.0f}%",
                            100 * worst));
}

}  // namespace

RelaxationFit fit_relaxation(Measurements& measurements, Verdict& verdict) {
  const std::map<double, Retained> ages = by_age(measurements.retention);
  std::vector<double> written_uS;
  for (const RetentionRecord& record : measurements.retention) {
    constexpr double kLargest_uS = 1e6;
    if (std::max(record.written_uS, record.later_uS) >= kLargest_uS)
      throw Error("a conductance is 1 S or more; check the unit, or name it with --columns");
    written_uS.push_back(record.written_uS);
  }
  std::ranges::sort(written_uS);
  const std::size_t outliers = written_uS.size() / 100;
  RelaxationFit fit{relaxation_table(ages),
                    {to_digits(written_uS[outliers], 3),
                     to_digits(written_uS[written_uS.size() - 1 - outliers], 3)},
                    cells_in(measurements.retention)};
  constexpr int kEnoughCells = 100;
  if (fit.cells >= kEnoughCells) {
    compare_held_out(ages, fit, verdict);
  } else {
    verdict.grade = std::max(verdict.grade, Grade::kFair);
    verdict.reasons.push_back(fmt::format(
        "{} cells are too few to show how relaxation differs between cells", fit.cells));
  }
  return fit;
}

}  // namespace neuristor
