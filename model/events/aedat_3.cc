// AEDAT 3.1: packets that each hold one type of event from one source.
#include <fmt/ranges.h>

#include <optional>

#include "model/base/error.h"
#include "model/data/byte_order.h"
#include "model/events/aedat_versions.h"
#include "model/events/caveats.h"

namespace neuristor {
namespace {

constexpr int kSpecialType = 0;
constexpr int kPolarityType = 1;
constexpr int kEventBytes = 8;  // Of both those types.

// As it lies in the file.
struct PacketHeader {
  std::int16_t type, source;
  std::int32_t event_bytes, time_offset, time_overflows, capacity, used, valid;

  [[nodiscard]] std::size_t packet_bytes() const {
    return sizeof(PacketHeader) + (static_cast<std::size_t>(capacity) * event_bytes);
  }
};
static_assert(sizeof(PacketHeader) == 28 && std::endian::native == std::endian::little);

// Throws an Error unless the whole packet is there.
PacketHeader packet_at(std::string_view bytes, std::size_t at, const std::string& name) {
  const std::size_t left = bytes.size() - at;
  if (left < sizeof(PacketHeader)) {
    throw Error("{}: byte {}: truncated inside a packet's header", name, at);
  }
  const auto packet = load_number<PacketHeader>(&bytes[at], std::endian::native);
  if (packet.event_bytes <= 0 || packet.used < 0 || packet.used > packet.capacity ||
      packet.time_overflows < 0 ||
      (packet.type == kPolarityType && packet.event_bytes != kEventBytes)) {
    throw Error(
        "{}: byte {}: damaged packet: type {}, {} of {} events of {} bytes, {} time overflows",
        name, at, packet.type, packet.used, packet.capacity, packet.event_bytes,
        packet.time_overflows);
  }
  if (packet.packet_bytes() > left) {
    throw Error("{}: byte {}: truncated: the packet has {} of its {} bytes", name, at, left,
                packet.packet_bytes());
  }
  return packet;
}

class PacketReader {
 public:
  explicit PacketReader(Recording& recording) : recording_(recording) {}

  void read(const PacketHeader& packet, const char* events) {
    const bool is_polarity = packet.type == kPolarityType;
    if (!is_polarity && (packet.type != kSpecialType || packet.event_bytes != kEventBytes)) {
      dropped_["frames, IMU samples and the like"] += packet.used;
      return;
    }
    if (is_polarity) recording_.make_room(packet.used);
    for (int index = 0; index < packet.used; ++index, events += kEventBytes) {
      const auto data = load_number<std::uint32_t>(events, std::endian::little);
      if (bit_field(data, 0, 1) == 0) {
        ++dropped_["events marked invalid"];  // As by a noise filter.
      } else if (is_polarity) {
        recording_.events.push_back(
            {.t_us = (std::int64_t{packet.time_overflows} << 31) +
                     load_number<std::int32_t>(events + 4, std::endian::little),
             .x = bit_field(data, 17, 15),
             .y = bit_field(data, 2, 15),
             .is_on = bit_field(data, 1, 1) != 0});
      } else {
        read_special(bit_field(data, 1, 7));
      }
    }
  }

  void finish() {
    note_dropped(recording_, dropped_);
    check_clock(recording_, restarts_);
  }

 private:
  // A wrap is in the next packets' overflow counts already.
  void read_special(int kind) {
    constexpr int kClockWrap = 0;
    constexpr int kClockReset = 1;
    if (kind == kClockReset) {
      restarts_.insert(recording_.events.size());
    } else if (kind != kClockWrap) {
      ++dropped_["external events"];
    }
  }

  Recording& recording_;
  std::map<std::string_view, std::int64_t> dropped_;
  std::set<std::size_t> restarts_;
};

}  // namespace

void read_aedat_3(const AedatFile& file, const ReadSettings& settings, Recording& recording) {
  const std::string& name = recording.name;
  if (!file.encoding.empty() && file.encoding != "raw") {
    throw Error("{}: the AEDAT format {:.40} is not supported, expected RAW", name, file.encoding);
  }
  if (const std::optional<Camera> camera = camera_in(file.camera)) {
    recording.sensor = camera->sensor;
  }
  PacketReader reader(recording);
  std::set<int> cameras;
  for (std::size_t at = file.header_bytes; at < file.bytes.size();) {
    const PacketHeader packet = packet_at(file.bytes, at, name);
    if (packet.type == kPolarityType) cameras.insert(packet.source);
    if (settings.stream < 0 && cameras.size() > 1) {
      throw Error("{}: byte {}: events of a second camera; set events.stream to {}", name, at,
                  fmt::join(cameras, " or "));
    }
    if (settings.stream < 0 || settings.stream == packet.source) {
      reader.read(packet, file.bytes.data() + at + sizeof packet);
    }
    at += packet.packet_bytes();
  }
  if (settings.stream >= 0 && !cameras.empty() && !cameras.contains(settings.stream)) {
    throw Error("{}: events.stream is {}, expected {}", name, settings.stream,
                fmt::join(cameras, " or "));
  }
  reader.finish();
}

}  // namespace neuristor
