#include "model/events/event_columns.h"

#include <array>

#include "model/base/error.h"

namespace neuristor {
namespace {

struct Unit {
  const char* name;
  double length_us;
};

Unit unit_of(TimeUnit unit) {
  constexpr std::array<Unit, 4> kUnits{{{"s", 1e6}, {"ms", 1e3}, {"us", 1}, {"ns", 1e-3}}};
  return kUnits.at(static_cast<std::size_t>(unit) - 1);
}

// In too small a unit, a recording is over at once and has fractions of a microsecond. In too large
// a one, it lasts longer than any sample of the data sets that use that unit.
void check_unit(Unit unit, bool has_fractions, Recording& recording) {
  constexpr std::int64_t kBrief_us = 1000;
  constexpr std::int64_t kLong_us = 60'000'000;
  const std::int64_t span_us = recording.last_us() - recording.first_us();
  const bool is_brief = has_fractions && span_us < kBrief_us && unit.length_us < 1e6;
  const bool is_long = span_us > kLong_us && unit.length_us > 1;
  if (!is_brief && !is_long) return;
  recording.caveats[Caveat::Kind::kTimeUnit] = {fmt::format(
      "its times are read as {}, so that it lasts {} us; set events.time_unit to s, ms, us or ns",
      unit.name, span_us)};
}

}  // namespace

void add_columns(const EventColumns& columns, const ReadSettings& settings, Recording& recording) {
  constexpr auto kLatest = static_cast<double>(kLatest_us);
  const bool is_guess = settings.time_unit == TimeUnit::kAuto;
  const Unit unit = unit_of(is_guess ? columns.usual_unit : settings.time_unit);
  recording.make_room(columns.count);
  bool has_fractions = false;
  for (std::size_t index = 0; index < columns.count; ++index) {
    const auto [x, y, p, t] = columns.values_of(index);
    const double exact_us = t * unit.length_us;
    const double t_us = std::round(exact_us);
    if (!is_whole(x, 0, kMostSensorPixels - 1) || !is_whole(y, 0, kMostSensorPixels - 1) ||
        !is_whole(p, -1, 1) || !is_whole(t_us, -kLatest, kLatest)) {
      throw Error(
          "{}: event {} has x {}, y {}, p {}, t {} {}; expected whole x and y from 0 to {}, p of "
          "-1, 0 or 1, and a finite time in the unit of events.time_unit",
          recording.name, index, x, y, p, t, unit.name, kMostSensorPixels - 1);
    }
    has_fractions = has_fractions || std::abs(exact_us - t_us) > 1e-3;
    recording.events.push_back({static_cast<std::int64_t>(t_us), static_cast<std::int16_t>(x),
                                static_cast<std::int16_t>(y), p > 0});
  }
  if (is_guess) check_unit(unit, has_fractions, recording);
  recording.fit_sensor(settings);
}

}  // namespace neuristor
