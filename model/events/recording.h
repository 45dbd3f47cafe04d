// The events of one file, whatever its format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "model/events/read_settings.h"
#include "model/events/sensor.h"

namespace neuristor {

// Minutes of a busy camera. One recording at a time is in memory.
inline constexpr std::size_t kRecordingLimitBytes = std::size_t{1} << 31;
inline constexpr std::size_t kMostEvents = std::size_t{1} << 28;
// On either side of 0. It is 285 years, and a double holds it exactly.
inline constexpr std::int64_t kLatest_us = std::int64_t{1} << 53;

// The origin is the upper left.
struct Event {
  std::int64_t t_us = 0;
  std::int16_t x = 0;
  std::int16_t y = 0;
  bool is_on = false;

  bool operator==(const Event&) const = default;
};

// Something that the user should know of how a file was read.
struct Caveat {
  enum class Kind : std::uint8_t { kDavisX, kStream, kTimeUnit, kDropped, kRestart, kNegative };

  std::string text;        // Without the file's name.
  std::int64_t count = 0;  // Of what the text counts first, if a sum of that means something.
};

struct Recording {
  std::string name;  // For messages.
  std::string format;
  std::vector<Event> events{};  // In the file's order, which need not be that of time.
  Sensor sensor{};
  bool is_row = false;        // The file has channels, and no y.
  int channels_seen = 0;      // Above 0 if the length of that row is a guess.
  std::int64_t start_us = 0;  // Where its window starts, if it is a sample by itself.
  // Above 0 for a file of counts that are binned already. An event's time is then its frame.
  int frames = 0;
  std::map<std::string, std::string> choices{};  // What was used, by the key in `events` for it.
  std::vector<std::string> other_streams{};      // Those that hold no events, such as "frames".
  std::map<Caveat::Kind, Caveat> caveats{};      // Readers do not warn: see CaveatTally.

  // Throws an Error if there would be more than kMostEvents.
  void make_room(std::size_t more_events);

  // The sensor is the one that the settings name, or else the file's, or else the smallest usual
  // one that holds the events. Throws an Error for an event outside it.
  void fit_sensor(const ReadSettings& settings);

  // Both are start_us if there are no events.
  [[nodiscard]] std::int64_t first_us() const;
  [[nodiscard]] std::int64_t last_us() const;
};

}  // namespace neuristor
