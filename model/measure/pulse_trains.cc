#include "model/measure/pulse_trains.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/device/device.h"
#include "model/measure/rounding.h"

namespace neuristor {
namespace {

// Over so many readings that their noise is a small part of their range.
std::vector<double> averaged(std::span<const double> reads) {
  const auto count = std::ssize(reads);
  std::vector<double> bends;
  for (std::ptrdiff_t at = 2; at < count; ++at)
    bends.push_back(std::abs(reads[at] - (2 * reads[at - 1]) + reads[at - 2]));
  std::ranges::sort(bends);
  constexpr double kMedianBendInDeviations = 1.65;
  constexpr double kLeftOfNoise = 0.015;
  const double noise = bends.empty() ? 0 : bends[bends.size() / 2] / kMedianBendInDeviations;
  const auto [lowest, highest] = std::ranges::minmax(reads);
  const double window = noise > 0 ? std::pow(noise / (kLeftOfNoise * (highest - lowest)), 2) : 1;
  const std::ptrdiff_t reach =
      std::min<std::ptrdiff_t>(std::lround(std::min(window, 200.0)) / 2, count / 16);
  std::vector<double> means;
  for (std::ptrdiff_t at = 0; at < count; ++at) {
    const std::ptrdiff_t own = std::min({reach, at, count - 1 - at});
    means.push_back(std::accumulate(&reads[at - own], &reads[at + own] + 1, 0.0) /
                    static_cast<double>((2 * own) + 1));
  }
  return means;
}

// With only one of the two given, the other is its opposite.
double hinted_volt(Direction direction, const MeasurementHints& hints, Assumptions& assumptions) {
  const bool is_up = direction == Direction::kSet;
  if (const std::optional<double> own = is_up ? hints.up_V : hints.down_V) return *own;
  const std::optional<double> other = is_up ? hints.down_V : hints.up_V;
  const double volt = other ? -*other : whole_pulse({}, direction).volt;
  assumptions.add("the {} pulses have no voltage, so it is taken as {:g} V; give it with {}",
                  is_up ? "SET" : "RESET", volt, is_up ? "--volt-up" : "--volt-down");
  return volt;
}

double hinted_seconds(Direction direction, const MeasurementHints& hints,
                      Assumptions& assumptions) {
  if (!hints.seconds.empty())
    return direction == Direction::kSet ? hints.seconds.front() : hints.seconds.back();
  const double seconds = whole_pulse({}, direction).seconds;
  assumptions.add("the pulses have no width, so it is taken as {:g} s; give it with --seconds",
                  seconds);
  return seconds;
}

class TrainReader {
 public:
  TrainReader(const MeasuredTable& table, const MeasurementHints& hints, Assumptions& assumptions)
      : table_(table), hints_(hints), assumptions_(assumptions) {}

  std::vector<PulseTrain> read() && {
    const std::vector<MeasuredColumn>& columns = table_.readings();
    if (columns.size() > 1) {
      assumptions_.add_about(table_.name(), "each column of readings is taken as {}",
                             columns[0].is_a_cell
                                 ? "a cell of its own"
                                 : "the same cell; if each is another, add --columns cells");
    }
    for (const auto& [cell, rows] : table_.rows_by_cell()) {
      for (const MeasuredColumn& column : columns) {
        const bool is_own = column.is_a_cell && columns.size() > 1;
        read_column(column, cell + (is_own ? std::to_string(column.index) : ""), rows);
      }
    }
    std::erase_if(trains_, [](const PulseTrain& train) { return train.pulses.empty(); });
    if (table_.column(Role::kVolt) == nullptr) {
      assumptions_.add_about(table_.name(),
                             "with no voltages, the pulses are taken as SET where the readings "
                             "rise, and as RESET where they fall");
    }
    for (PulseTrain& train : trains_) fill_in_pulses(train);
    return std::move(trains_);
  }

 private:
  // A row with no voltage, or no width, is only a reading. What the file lacks is NaN for now.
  void read_column(const MeasuredColumn& column, const std::string& cell,
                   const std::vector<int>& rows) {
    const auto given = [&](int row, Role role) {
      const MeasuredColumn* own = table_.column(role);
      return own == nullptr ? NAN : to_digits(table_.value(row, *own), 3);
    };
    bool goes_on = false;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      const int row = rows[at];
      const std::optional<double> after_uS = table_.reading_uS(row, column);
      if (!after_uS) {
        goes_on = false;
        continue;
      }
      const PulseShape pulse{given(row, Role::kVolt), given(row, Role::kWidth)};
      if (table_.before() != nullptr) {
        const std::optional<double> before_uS = table_.reading_uS(row, *table_.before());
        if (before_uS && (!goes_on || trains_.back().reads_uS.back() != *before_uS))
          trains_.push_back({cell, {*before_uS}});
        goes_on = before_uS.has_value();
      } else if (goes_on && std::isnan(pulse.volt)) {
        goes_on = !table_.starts_cycle(rows[at - 1], row);
      }
      if (goes_on && pulse.volt != 0 && pulse.seconds != 0) {
        trains_.back().reads_uS.push_back(*after_uS);
        trains_.back().pulses.push_back(pulse);
      } else {
        trains_.push_back({cell, {*after_uS}});
      }
      goes_on = true;
    }
  }

  void fill_in_pulses(PulseTrain& train) const {
    if (!std::isnan(train.pulses[0].volt) && !std::isnan(train.pulses[0].seconds)) return;
    std::size_t first = 0;
    for (const std::size_t turn : turning_points(train.reads_uS)) {
      const Direction direction = direction_to(train.reads_uS[turn], train.reads_uS[first]);
      const PulseShape given = train.pulses.back();
      const double volt = std::isnan(given.volt) ? hinted_volt(direction, hints_, assumptions_) : 0;
      const double seconds =
          std::isnan(given.seconds) ? hinted_seconds(direction, hints_, assumptions_) : 0;
      for (PulseShape& pulse : std::span(train.pulses).subspan(first, turn - first)) {
        if (std::isnan(pulse.seconds)) pulse.seconds = seconds;
        if (std::isnan(pulse.volt)) pulse.volt = volt;
      }
      first = turn;
    }
  }

  const MeasuredTable& table_;
  const MeasurementHints& hints_;
  Assumptions& assumptions_;
  std::vector<PulseTrain> trains_;
};

}  // namespace

std::vector<PulseTrain> trains_in(const MeasuredTable& table, const MeasurementHints& hints,
                                  Assumptions& assumptions) {
  return TrainReader(table, hints, assumptions).read();
}

PulseShape hinted_pulse(Direction direction, const MeasurementHints& hints,
                        Assumptions& assumptions) {
  return {hinted_volt(direction, hints, assumptions),
          hinted_seconds(direction, hints, assumptions)};
}

std::vector<std::size_t> turning_points(std::span<const double> reads) {
  constexpr double kLeastSwing = 0.4;  // Of the range.
  const std::vector<double> means = averaged(reads);
  const double swing = kLeastSwing * (std::ranges::max(means) - std::ranges::min(means));
  std::vector<std::size_t> turns;
  int sign = 0;
  std::size_t highest = 0;
  std::size_t lowest = 0;
  for (std::size_t at = 1; at < means.size(); ++at) {
    if (means[at] >= means[highest]) highest = at;
    if (means[at] <= means[lowest]) lowest = at;
    if (sign >= 0 && means[highest] - means[at] > swing) {
      if (std::exchange(sign, -1) != 0) turns.push_back(highest);
      lowest = at;
    } else if (sign <= 0 && means[at] - means[lowest] > swing) {
      if (std::exchange(sign, 1) != 0) turns.push_back(lowest);
      highest = at;
    }
  }
  turns.push_back(reads.size() - 1);
  return turns;
}

}  // namespace neuristor
