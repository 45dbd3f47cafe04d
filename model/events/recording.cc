#include "neuristor/events/recording.h"

#include <algorithm>
#include <array>

#include "neuristor/base/error.h"
#include "neuristor/events/event_settings.h"

namespace neuristor {

Sensor Sensor::merged(Sensor other) const {
  return {std::max(width, other.width), std::max(height, other.height)};
}

void Recording::make_room(std::size_t more_events) {
  if (more_events > kMostEvents - events.size()) {
    throw Error("{}: has more than the limit of {} events", name, kMostEvents);
  }
  if (events.empty()) events.reserve(more_events);
}

void Recording::fit_sensor() {
  // N-MNIST's crop, DVS128, DAVIS240, ATIS, DAVIS346, VGA and HD.
  constexpr std::array<Sensor, 7> kKnown{
      {{34, 34}, {128, 128}, {240, 180}, {304, 240}, {346, 260}, {640, 480}, {1280, 720}}};
  const bool is_named = sensor.width > 0;
  const Sensor bounds = is_named ? sensor : Sensor{kMostSensorPixels, kMostSensorPixels};
  Sensor extent;
  for (const Event& event : events) {
    extent = extent.merged({event.x + 1, event.y + 1});
    if (event.x >= 0 && event.y >= 0 && bounds.holds(extent)) continue;
    throw Error("{}: event {} is at x {}, y {}, outside {} of {} x {} pixels", name,
                &event - events.data(), event.x, event.y, is_named ? "its sensor" : "the limit",
                bounds.width, bounds.height);
  }
  if (is_named) return;
  const auto* known = std::ranges::find_if(kKnown, [&](Sensor each) { return each.holds(extent); });
  sensor = known != kKnown.end() ? *known : extent;
}

std::int64_t Recording::first_us() const {
  return events.empty() ? start_us : std::ranges::min(events, {}, &Event::t_us).t_us;
}

std::int64_t Recording::last_us() const {
  return events.empty() ? start_us : std::ranges::max(events, {}, &Event::t_us).t_us;
}

}  // namespace neuristor
