// AEDAT 2.0: records of an address and a time, of which the camera decides the meaning.
#include <optional>

#include "model/base/error.h"
#include "model/data/byte_order.h"
#include "model/events/aedat_versions.h"
#include "model/events/caveats.h"

namespace neuristor {
namespace {

constexpr std::size_t kRecordBytes = 8;

// A size alone does not say how addresses are made up, so it yields to the header.
Camera camera_of(const AedatFile& file, const ReadSettings& settings, const std::string& name) {
  const std::optional<Camera> stated = stated_camera(settings.sensor);
  if (stated && !stated->name.empty()) return *stated;
  if (const std::optional<Camera> named = camera_in(file.camera)) return *named;
  if (stated) return *stated;
  if (const auto oldest = camera_in("dvs128"); oldest && file.camera.empty()) return *oldest;
  throw Error("{}: the chip {:.80} is not supported; if it is like one, set events.sensor to {}",
              name, file.camera, kCameraNames);
}

// Empty for a polarity event.
std::string_view other_kind(std::uint32_t address, AddressLayout layout) {
  const auto is_set = [&](int bit) { return bit_field(address, bit, 1) != 0; };
  if (layout == AddressLayout::kDavis && is_set(31)) return "frame and IMU samples";
  const bool is_external = (layout == AddressLayout::kDavis && is_set(10)) ||
                           (layout == AddressLayout::kDvs128 && is_set(15));
  return is_external ? "external events" : "";
}

// As stored, with y from below. Nothing if the address has bits that the layout lacks.
std::optional<Event> decode_address(std::uint32_t address, AddressLayout layout) {
  const auto field = [&](int lowest, int count) { return bit_field(address, lowest, count); };
  if (layout == AddressLayout::kDavis) {
    return Event{.x = field(12, 10), .y = field(22, 9), .is_on = field(11, 1) != 0};
  }
  const bool is_small = layout == AddressLayout::kDvs128;
  const int axis_bits = is_small ? 7 : 10;
  if (address >> (1 + (2 * axis_bits)) != 0) return std::nullopt;
  return Event{
      .x = field(1, axis_bits), .y = field(1 + axis_bits, axis_bits), .is_on = field(0, 1) != 0};
}

bool choose_mirroring(const Camera& camera, DavisX davis_x, Recording& recording) {
  if (camera.layout == AddressLayout::kDvs128) return false;
  recording.choices["davis_x"] = davis_x == DavisX::kMirrored ? "mirrored" : "stored";
  if (davis_x == DavisX::kAuto) {
    recording.caveats[Caveat::Kind::kDavisX] = {
        fmt::format("x is read as stored, but tonic and v2e take {} - x; set events.davis_x to "
                    "mirrored for theirs, or to stored",
                    camera.sensor.width - 1)};
  }
  return davis_x == DavisX::kMirrored;
}

}  // namespace

void read_aedat_2(const AedatFile& file, const ReadSettings& settings, Recording& recording) {
  constexpr std::int32_t kLongestWrapGap_us = 60'000'000;
  const std::string_view bytes = file.bytes;
  const Camera camera = camera_of(file, settings, recording.name);
  if (const std::size_t rest = (bytes.size() - file.header_bytes) % kRecordBytes; rest != 0) {
    throw Error("{}: byte {}: truncated: the last event has {} of its {} bytes", recording.name,
                bytes.size() - rest, rest, kRecordBytes);
  }
  recording.sensor = camera.sensor;
  if (!camera.name.empty()) recording.choices["sensor"] = camera.name;
  const bool is_mirrored = choose_mirroring(camera, settings.davis_x, recording);
  recording.make_room((bytes.size() - file.header_bytes) / kRecordBytes);
  std::map<std::string_view, std::int64_t> dropped;
  std::set<std::size_t> restarts;
  std::int64_t t_us = 0;
  for (std::size_t at = file.header_bytes; at < bytes.size(); at += kRecordBytes) {
    const auto address = load_number<std::uint32_t>(&bytes[at], std::endian::big);
    const auto stamp = load_number<std::uint32_t>(&bytes[at + 4], std::endian::big);
    if (const std::string_view kind = other_kind(address, camera.layout); !kind.empty()) {
      ++dropped[kind];
      continue;
    }
    std::optional<Event> event = decode_address(address, camera.layout);
    if (!event) {
      throw Error("{}: byte {}: {:08X} is not a {} address; set events.sensor to the camera: {}",
                  recording.name, at, address,
                  camera.layout == AddressLayout::kDvs128 ? "DVS128" : "DVS640", kCameraNames);
    }
    // The shorter way round the 32-bit clock tells a wrap from a small step back. A reset late in
    // the clock's round looks like a wrap after a long silence.
    const auto last_stamp = static_cast<std::uint32_t>(t_us);
    const auto step_us = static_cast<std::int32_t>(stamp - last_stamp);
    if (stamp < last_stamp && step_us > kLongestWrapGap_us)
      restarts.insert(recording.events.size());
    event->t_us = t_us += step_us;
    event->y = static_cast<std::int16_t>(camera.sensor.height - 1 - event->y);
    if (is_mirrored) event->x = static_cast<std::int16_t>(camera.sensor.width - 1 - event->x);
    recording.events.push_back(*event);
  }
  if (file.camera.empty() && settings.sensor.empty() && recording.events.empty() &&
      !dropped.empty()) {
    throw Error("{}: none of its records is a DVS128's event; set events.sensor to the camera: {}",
                recording.name, kCameraNames);
  }
  note_dropped(recording, dropped);
  check_clock(recording, restarts);
}

}  // namespace neuristor
