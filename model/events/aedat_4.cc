// AEDAT 4.0: packets that are each a stream's number, a size, and a compressed FlatBuffer.
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "model/base/text.h"
#include "model/events/aedat_4_header.h"
#include "model/events/caveats.h"
#include "model/events/flat_table.h"

namespace neuristor {
namespace {

constexpr std::string_view kEventType = "EVTS";

int choose_stream(const Aedat4Header& header, int wanted, Recording& recording) {
  std::vector<int> ids;
  std::vector<std::string> choices;
  for (const auto& [id, stream] : header.streams) {
    if (stream.type != kEventType) {
      recording.other_streams.push_back(stream.name);
      continue;
    }
    ids.push_back(id);
    choices.push_back(fmt::format("{} ({:.80})", id, trim(stream.camera + " " + stream.name)));
  }
  if (ids.empty()) {
    throw Error("{}: has no stream of events; its streams are [{}]", recording.name,
                fmt::join(recording.other_streams, ", "));
  }
  if (wanted >= 0 && std::ranges::count(ids, wanted) == 0) {
    throw Error("{}: events.stream is {}, expected {}", recording.name, wanted,
                fmt::join(choices, " or "));
  }
  if (wanted < 0 && ids.size() > 1) {
    recording.caveats[Caveat::Kind::kStream] = {
        fmt::format("has {} streams of events, and only the first is read; set events.stream to {}",
                    ids.size(), fmt::join(choices, " or "))};
  }
  const int id = wanted < 0 ? ids[0] : wanted;
  if (ids.size() > 1) recording.choices["stream"] = std::to_string(id);
  return id;
}

struct Packet {
  static constexpr std::size_t kHeadBytes = 8;

  int stream = 0;
  std::string_view packed;
};

Packet take_packet(std::string_view& rest, const Aedat4Header& header, std::string_view place) {
  const auto word = [&](std::size_t at) {
    return load_number<std::uint32_t>(&rest[at], std::endian::little);
  };
  const std::size_t size = Packet::kHeadBytes + (rest.size() < Packet::kHeadBytes ? 0 : word(4));
  if (size > rest.size() && header.has_table) {
    throw Error("{}: damaged: it runs into the data table", place);
  }
  if (size > rest.size()) {
    throw Error("{}: truncated after {} bytes; cut the file at that byte to read what is whole",
                place, rest.size());
  }
  const Packet packet{static_cast<int>(word(0)), rest.substr(0, size).substr(Packet::kHeadBytes)};
  if (!header.streams.contains(packet.stream)) {
    throw Error("{}: damaged: the header has no stream {}", place, packet.stream);
  }
  rest.remove_prefix(size);
  return packet;
}

// An event is a 64-bit time, x and y of 16 bits, a byte of polarity, and padding.
void add_events(const std::string& buffer, const std::string& place, Recording& recording) {
  constexpr std::size_t kStructBytes = 16;
  const std::string_view events = FlatTable(buffer, kEventType, place).elements(0, kStructBytes);
  recording.make_room(events.size() / kStructBytes);
  for (std::size_t at = 0; at < events.size(); at += kStructBytes) {
    const Event event{.t_us = load_number<std::int64_t>(&events[at], std::endian::little),
                      .x = load_number<std::int16_t>(&events[at + 8], std::endian::little),
                      .y = load_number<std::int16_t>(&events[at + 10], std::endian::little),
                      .is_on = events[at + 12] != 0};
    if (event.t_us < -kLatest_us || event.t_us > kLatest_us) {
      throw Error("{}: damaged: an event has the time {} us", place, event.t_us);
    }
    recording.events.push_back(event);
  }
}

}  // namespace

void read_aedat_4(const AedatFile& file, const ReadSettings& settings, Recording& recording) {
  const std::string& name = recording.name;
  const Aedat4Header header = parse_aedat_4_header(file, name);
  const int stream = choose_stream(header, settings.stream, recording);
  recording.sensor = header.streams.at(stream).sensor;
  PacketUnpacker unpacker(header.compression,
                          Expansion(name, static_cast<double>(file.bytes.size())));
  std::string_view rest = file.bytes.substr(0, header.packets_end).substr(header.packets_at);
  while (!rest.empty()) {
    const std::string place =
        fmt::format("{}: the packet at byte {}", name, header.packets_end - rest.size());
    const Packet packet = take_packet(rest, header, place);
    if (packet.stream == stream)
      add_events(unpacker.unpack(packet.packed, place), place, recording);
  }
  if (header.has_table) {  // It is not needed, but shows whether the file is whole.
    const std::string place =
        fmt::format("{}: the data table at byte {}", name, header.packets_end);
    const FlatTable table(unpacker.unpack(file.bytes.substr(header.packets_end), place), "FTAB",
                          place);
  }
  check_clock(recording);
}

}  // namespace neuristor
