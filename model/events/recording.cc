#include "model/events/recording.h"

#include <algorithm>

#include "model/base/error.h"

namespace neuristor {

void Recording::make_room(std::size_t more_events) {
  if (more_events > kMostEvents - events.size()) {
    throw Error("{}: has more than the limit of {} events", name, kMostEvents);
  }
  if (events.empty()) events.reserve(more_events);
}

void Recording::fit_sensor(const ReadSettings& settings) {
  constexpr Sensor kLargest{kMostSensorPixels, kMostSensorPixels};
  if (const std::optional<Camera> stated = stated_camera(settings.sensor)) sensor = stated->sensor;
  if (!kLargest.holds(sensor)) {
    throw Error("{}: has {} x {} pixels; the limit is {} a side", name, sensor.width, sensor.height,
                kMostSensorPixels);
  }
  const bool is_named = sensor.width > 0;
  const Sensor bounds = is_named ? sensor : kLargest;
  Sensor extent{0, 0, 1};
  for (const Event& event : events) {
    if (event.x < 0 || event.y < 0 || event.x >= bounds.width || event.y >= bounds.height) {
      throw Error("{}: event {} is at x {}, y {}, outside {} of {} x {} pixels{}", name,
                  &event - events.data(), event.x, event.y, is_named ? "its sensor" : "the limit",
                  bounds.width, bounds.height, is_named ? "; events.sensor names another" : "");
    }
    extent = extent.merged({event.x + 1, event.y + 1, event.is_on ? 1 : 2});
  }
  sensor = is_named ? sensor.merged(extent) : usual_sensor(extent, is_row);
  if (!is_named && is_row) channels_seen = extent.width;
}

std::int64_t Recording::first_us() const {
  return events.empty() ? start_us : std::ranges::min(events, {}, &Event::t_us).t_us;
}

std::int64_t Recording::last_us() const {
  return events.empty() ? start_us : std::ranges::max(events, {}, &Event::t_us).t_us;
}

}  // namespace neuristor
