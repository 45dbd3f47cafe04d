// The events of one file, whatever its format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace neuristor {

// Minutes of a busy camera. One recording at a time is in memory.
inline constexpr std::size_t kRecordingLimitBytes = std::size_t{1} << 31;
inline constexpr std::size_t kMostEvents = std::size_t{1} << 28;

// The origin is the upper left.
struct Event {
  std::int64_t t_us = 0;
  std::int16_t x = 0;
  std::int16_t y = 0;
  bool is_on = false;

  bool operator==(const Event&) const = default;
};

struct Sensor {
  int width = 0;
  int height = 0;

  [[nodiscard]] bool holds(Sensor other) const {
    return other.width <= width && other.height <= height;
  }
  // The smallest that holds both.
  [[nodiscard]] Sensor merged(Sensor other) const;
};

struct Recording {
  std::string name;  // For messages.
  std::string format;
  std::vector<Event> events{};  // In the file's order, which need not be that of time.
  Sensor sensor{};
  std::int64_t start_us = 0;  // Where its window starts, if it is a sample by itself.
  // Above 0 for a file of counts that are binned already. An event's time is then its frame.
  int frames = 0;

  // Throws an Error if there would be more than kMostEvents.
  void make_room(std::size_t more_events);

  // Sets the sensor, if the file named none, to the smallest known one that holds the events.
  // Throws an Error for an event outside it.
  void fit_sensor();

  // Both are start_us if there are no events.
  [[nodiscard]] std::int64_t first_us() const;
  [[nodiscard]] std::int64_t last_us() const;
};

}  // namespace neuristor
