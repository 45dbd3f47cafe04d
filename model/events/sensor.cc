#include "model/events/sensor.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// 0 unless the text is a whole number of pixels within the limit.
int side_in(std::string_view text) {
  text = trim(text);
  int side = 0;
  const bool is_number = std::from_chars(text.begin(), text.end(), side).ptr == text.end();
  return is_number && side > 0 && side <= kMostSensorPixels ? side : 0;
}

}  // namespace

Sensor Sensor::merged(Sensor other) const {
  if (width == 0) return other;
  return {std::max(width, other.width), std::max(height, other.height),
          std::max(polarities, other.polarities)};
}

Sensor Sensor::pooled(int pool) const {
  return {parts_of(width, pool), parts_of(height, pool), polarities};
}

Sensor usual_sensor(Sensor extent, bool is_row) {
  if (is_row) {
    constexpr std::array kRows{kHeidelbergChannels, 1024, kMostSensorPixels};
    return {*std::ranges::lower_bound(kRows, extent.width), 1, extent.polarities};
  }
  // N-MNIST's crop, DVS128, DAVIS240, ATIS, DAVIS346, VGA and HD.
  constexpr std::array<Sensor, 7> kUsual{
      {{34, 34}, {128, 128}, {240, 180}, {304, 240}, {346, 260}, {640, 480}, {1280, 720}}};
  const auto* found = std::ranges::find_if(kUsual, [&](Sensor each) { return each.holds(extent); });
  return found != kUsual.end() ? *found : Sensor{extent.width, extent.height};
}

std::optional<Camera> camera_in(std::string_view text) {
  using enum AddressLayout;
  constexpr std::array<Camera, 6> kCameras{{{"dvs128", {128, 128}, kDvs128},
                                            {"tmpdiff128", {128, 128}, kDvs128},
                                            {"dvs640", {640, 480}, kDvs640},
                                            {"davis240", {240, 180}, kDavis},
                                            {"davis346", {346, 260}, kDavis},
                                            {"davis640", {640, 480}, kDavis}}};
  for (const Camera& camera : kCameras) {
    if (text.find(camera.name) != std::string_view::npos) return camera;
  }
  return std::nullopt;
}

std::optional<Camera> stated_camera(const std::string& setting) {
  if (setting.empty()) return std::nullopt;
  const std::string text = lower_case(setting);
  if (const std::optional<Camera> camera = camera_in(text)) return camera;
  const std::size_t cross = text.find('x');
  const int width = side_in(text.substr(0, cross));
  const Sensor sensor = cross == std::string::npos ? Sensor{width, 1, 1}
                                                   : Sensor{width, side_in(text.substr(cross + 1))};
  if (sensor.inputs() == 0) {
    throw Error(
        "events.sensor is \"{}\", expected a number of channels or WIDTHxHEIGHT, up to {} a side, "
        "or {}",
        setting, kMostSensorPixels, kCameraNames);
  }
  const bool is_small = Sensor{128, 128}.holds(sensor);
  return Camera{"", sensor, is_small ? AddressLayout::kDvs128 : AddressLayout::kDavis};
}

}  // namespace neuristor
