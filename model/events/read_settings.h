// What an event file may leave open. By default a reader guesses, and warns if the guess is in
// doubt.
#pragma once

#include <cstdint>
#include <string>

namespace neuristor {

enum class DavisX : std::uint8_t { kAuto, kStored, kMirrored };
enum class TimeUnit : std::uint8_t { kAuto, kSeconds, kMilliseconds, kMicroseconds, kNanoseconds };

struct ReadSettings {
  std::string sensor{};  // A camera's name, WIDTHxHEIGHT, or a number of channels.
  int stream = -1;       // Of a file with several cameras. Below 0, none is chosen.
  DavisX davis_x = DavisX::kAuto;
  TimeUnit time_unit = TimeUnit::kAuto;  // Of arrays.
};

}  // namespace neuristor
