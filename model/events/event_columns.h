// Events from columns of numbers, as NumPy and HDF5 files hold them.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>

#include "model/events/recording.h"

namespace neuristor {

struct EventValues {
  double x = 0;
  double y = 0;
  double p = 1;
  double t = 0;
};

struct EventColumns {
  std::size_t count = 0;
  TimeUnit usual_unit = TimeUnit::kMicroseconds;  // The format's, which the file does not state.
  std::function<EventValues(std::size_t)> values_of;
};

// Adds the events, with their times rounded to microseconds, and fits the sensor. Throws an Error
// for values that make no event.
void add_columns(const EventColumns& columns, const ReadSettings& settings, Recording& recording);

[[nodiscard]] inline bool is_whole(double value, double lowest, double highest) {
  return value >= lowest && value <= highest && value == std::floor(value);
}

}  // namespace neuristor
