// How recordings are read, cut into bins of time and pooled in space.
#pragma once

#include <cmath>

#include "model/events/read_settings.h"
#include "model/events/sensor.h"

namespace neuristor {

struct Binning {
  int bins = 0;
  double bin_us = 1000;
  int pool = 1;  // Pixels merged along each axis.
};

struct EventSettings {
  double bin_ms = 1;
  int pool = 1;
  double full_count = 1;  // The events in one bin that make a network input of 1.
  ReadSettings reading{};

  // Rounded to nanoseconds, or 1.1 ms would be a little more than 1,100 us.
  [[nodiscard]] Binning binning(int bins) const {
    return {.bins = bins, .bin_us = std::round(bin_ms * 1e6) / 1e3, .pool = pool};
  }
};

}  // namespace neuristor
