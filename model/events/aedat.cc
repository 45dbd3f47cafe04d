#include "neuristor/events/aedat.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/data/byte_order.h"

namespace neuristor {
namespace {

constexpr std::size_t kEventBytes = 8;
constexpr Sensor kDvs128{128, 128};

struct Header {
  std::string version;
  std::string camera;  // In lower case, as is the next. Either may be empty.
  std::string encoding;
  std::size_t bytes = 0;
};

// The data can start with a '#' too, but an event soon has a byte that no text has.
bool is_header_line(std::string_view line) {
  return line.starts_with('#') && std::ranges::none_of(line, [](unsigned char letter) {
           return letter < ' ' && letter != '\t' && letter != '\r';
         });
}

std::string after_colon(std::string_view line) {
  return std::string(trim(line.substr(line.find(':') + 1)));
}

Header parse_header(std::string_view bytes, const std::string& name) {
  Header header;
  for (bool closed = false; !closed;) {
    const std::size_t end = bytes.find('\n', header.bytes);
    std::string_view line = bytes.substr(header.bytes, end - header.bytes);
    const bool is_first = header.bytes == 0;
    if (header.version == "2.0" && !is_header_line(line)) break;  // Its closing line is optional.
    if (end == std::string_view::npos || !line.starts_with('#')) {
      throw Error("{}: byte {}: truncated or damaged: the AEDAT header has no end", name,
                  header.bytes);
    }
    header.bytes = end + 1;
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (is_first) header.version = trim(line.substr(kAedatMagic.size()));
    if (header.version != "2.0" && header.version != "3.1") {
      throw Error("{}: AEDAT version {:.20} is not supported, expected 2.0 or 3.1", name,
                  header.version);
    }
    const std::string text = lower_case(trim(line.substr(1)));
    if (text.starts_with("aechip:") || (text.starts_with("source ") && header.camera.empty())) {
      header.camera = after_colon(text);
    }
    if (text.starts_with("format:")) header.encoding = after_colon(text);
    closed = text == "!end-header" || text == "end of ascii header";
  }
  return header;
}

// Of no size for a camera that is not known.
Sensor sensor_of(std::string_view camera) {
  constexpr std::array<std::pair<std::string_view, Sensor>, 5> kCameras{{{"dvs128", kDvs128},
                                                                         {"tmpdiff128", kDvs128},
                                                                         {"davis240", {240, 180}},
                                                                         {"davis346", {346, 260}},
                                                                         {"davis640", {640, 480}}}};
  for (const auto& [model, sensor] : kCameras) {
    if (camera.find(model) != std::string_view::npos) return sensor;
  }
  return {};
}

std::int16_t bits(std::uint32_t word, int lowest, int count) {
  return static_cast<std::int16_t>((word >> lowest) & ((1U << count) - 1));
}

// Nothing for an external event, or for a DAVIS's frame and motion samples. y counts from below.
std::optional<Event> decode_address(std::uint32_t address, bool is_davis) {
  const auto is_set = [&](int bit) { return bits(address, bit, 1) != 0; };
  if (is_davis ? is_set(31) || is_set(10) : is_set(15)) return std::nullopt;
  if (is_davis) {
    return Event{.x = bits(address, 12, 10), .y = bits(address, 22, 9), .is_on = is_set(11)};
  }
  return Event{.x = bits(address, 1, 7), .y = bits(address, 8, 7), .is_on = is_set(0)};
}

void read_version_2(std::string_view bytes, const Header& header, Recording& recording) {
  if (header.camera.empty()) recording.sensor = kDvs128;
  if (recording.sensor.width == 0) {
    throw Error("{}: the chip {:.80} is not supported, expected a DVS128 or a DAVIS240, 346 or 640",
                recording.name, header.camera);
  }
  if (const std::size_t rest = (bytes.size() - header.bytes) % kEventBytes; rest != 0) {
    throw Error("{}: byte {}: truncated: the last event has {} of its {} bytes", recording.name,
                bytes.size() - rest, rest, kEventBytes);
  }
  recording.make_room((bytes.size() - header.bytes) / kEventBytes);
  const bool is_davis = !kDvs128.holds(recording.sensor);
  std::int64_t t_us = 0;
  for (std::size_t at = header.bytes; at < bytes.size(); at += kEventBytes) {
    const auto address = load_number<std::uint32_t>(&bytes[at], std::endian::big);
    const auto stamp = load_number<std::uint32_t>(&bytes[at + 4], std::endian::big);
    std::optional<Event> event = decode_address(address, is_davis);
    if (!event) continue;
    if (!is_davis && address >> 16 != 0) {
      throw Error("{}: byte {}: {:08X} is not a DVS128 address, and the header names no other chip",
                  recording.name, at, address);
    }
    // The shorter way round the 32-bit clock tells a wrap from a small step back.
    t_us += static_cast<std::int32_t>(stamp - static_cast<std::uint32_t>(t_us));
    event->t_us = t_us;
    event->y = static_cast<std::int16_t>(recording.sensor.height - 1 - event->y);
    recording.events.push_back(*event);
  }
}

// As it lies in the file.
struct PacketHeader {
  std::int16_t type, source;
  std::int32_t event_bytes, time_offset, time_overflows, capacity, used, valid;
};
static_assert(sizeof(PacketHeader) == 28 && std::endian::native == std::endian::little);

void read_polarity_events(const PacketHeader& packet, const char* events, Recording& recording) {
  recording.make_room(packet.used);
  for (int index = 0; index < packet.used; ++index, events += kEventBytes) {
    const auto data = load_number<std::uint32_t>(events, std::endian::little);
    if (bits(data, 0, 1) == 0) continue;  // Marked invalid, as by a noise filter.
    recording.events.push_back({.t_us = (std::int64_t{packet.time_overflows} << 31) +
                                        load_number<std::int32_t>(events + 4, std::endian::little),
                                .x = bits(data, 17, 15),
                                .y = bits(data, 2, 15),
                                .is_on = bits(data, 1, 1) != 0});
  }
}

void read_version_3(std::string_view bytes, const Header& header, Recording& recording) {
  constexpr int kPolarityType = 1;
  const std::string& name = recording.name;
  if (!header.encoding.empty() && header.encoding != "raw") {
    throw Error("{}: the AEDAT format {:.40} is not supported, expected RAW", name,
                header.encoding);
  }
  std::optional<int> source;
  for (std::size_t at = header.bytes, size = 0; at < bytes.size(); at += size) {
    const std::size_t left = bytes.size() - at;
    if (left < sizeof(PacketHeader)) {
      throw Error("{}: byte {}: truncated inside a packet's header", name, at);
    }
    const auto packet = load_number<PacketHeader>(&bytes[at], std::endian::native);
    const bool is_polarity = packet.type == kPolarityType;
    if (packet.event_bytes <= 0 || packet.used < 0 || packet.used > packet.capacity ||
        packet.time_overflows < 0 || (is_polarity && packet.event_bytes != int{kEventBytes})) {
      throw Error(
          "{}: byte {}: damaged packet: type {}, {} of {} events of {} bytes, {} time overflows",
          name, at, packet.type, packet.used, packet.capacity, packet.event_bytes,
          packet.time_overflows);
    }
    size = sizeof packet + (static_cast<std::size_t>(packet.capacity) * packet.event_bytes);
    if (size > left) {
      throw Error("{}: byte {}: truncated: the packet has {} of its {} bytes", name, at, left,
                  size);
    }
    if (!is_polarity) continue;
    if (std::exchange(source, packet.source).value_or(packet.source) != packet.source) {
      throw Error("{}: byte {}: events of a second camera; only one is supported", name, at);
    }
    read_polarity_events(packet, bytes.data() + at + sizeof packet, recording);
  }
}

}  // namespace

Recording parse_aedat(std::string_view bytes, const std::string& name) {
  if (kAedatMagic.starts_with(bytes)) throw Error("{}: truncated inside its AEDAT header", name);
  if (!bytes.starts_with(kAedatMagic)) {
    throw Error("{}: does not start with {}, so is at best AEDAT version 1.0; expected 2.0 or 3.1",
                name, kAedatMagic);
  }
  const Header header = parse_header(bytes, name);
  Recording recording{
      .name = name, .format = "AEDAT " + header.version, .sensor = sensor_of(header.camera)};
  (header.version == "2.0" ? read_version_2 : read_version_3)(bytes, header, recording);
  recording.fit_sensor();
  recording.start_us = recording.first_us();  // The clock is the camera's, and 0 means nothing.
  return recording;
}

}  // namespace neuristor
