// The size of a sensor, and the cameras that are known by name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace neuristor {

inline constexpr int kMostSensorPixels = 2048;  // Along each axis.
inline constexpr int kHeidelbergChannels = 700;

// A cochlea is one row of channels, and may have only ON events.
struct Sensor {
  int width = 0;
  int height = 0;
  int polarities = 2;

  [[nodiscard]] bool holds(Sensor other) const {
    return other.width <= width && other.height <= height && other.polarities <= polarities;
  }
  // The smallest that holds both.
  [[nodiscard]] Sensor merged(Sensor other) const;
  // A last row or column that is not full still counts.
  [[nodiscard]] Sensor pooled(int pool) const;
  [[nodiscard]] int inputs() const { return polarities * height * width; }
};

// The smallest usual sensor that holds `extent`, or else `extent`.
[[nodiscard]] Sensor usual_sensor(Sensor extent, bool is_row);

// How an address of AEDAT 2.0 is made up.
enum class AddressLayout : std::uint8_t { kDvs128, kDvs640, kDavis };

struct Camera {
  std::string_view name;  // Empty if only the size is known.
  Sensor sensor;
  AddressLayout layout;
};

// The camera whose name is part of the text, which is in lower case.
[[nodiscard]] std::optional<Camera> camera_in(std::string_view text);

// What the setting events.sensor says: nothing if it is empty. Throws an Error if it is not valid.
[[nodiscard]] std::optional<Camera> stated_camera(const std::string& setting);

// For messages.
inline constexpr std::string_view kCameraNames = "dvs128, dvs640, davis240, davis346 or davis640";

}  // namespace neuristor
