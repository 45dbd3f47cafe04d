#include "model/events/atis.h"

#include "model/base/error.h"
#include "model/data/byte_order.h"
#include "model/events/caveats.h"

namespace neuristor {

Recording parse_atis(std::string_view bytes, const std::string& name,
                     const ReadSettings& settings) {
  constexpr std::size_t kAtisEventBytes = 5;
  constexpr int kOverflowRow = 240;
  constexpr std::int64_t kOverflow_us = 1 << 13;
  constexpr std::uint32_t kOnBit = 1 << 23;
  if (const std::size_t rest = bytes.size() % kAtisEventBytes; rest != 0) {
    throw Error("{}: byte {}: truncated: the last event has {} of its {} bytes", name,
                bytes.size() - rest, rest, kAtisEventBytes);
  }
  Recording recording{.name = name, .format = "ATIS"};
  recording.make_room(bytes.size() / kAtisEventBytes);
  std::int64_t overflow_us = 0;
  for (std::size_t at = 0; at < bytes.size(); at += kAtisEventBytes) {
    const auto word = load_number<std::uint32_t>(&bytes[at + 1], std::endian::big);
    const auto y = static_cast<std::int16_t>(word >> 24);
    if (y == kOverflowRow) {
      overflow_us += kOverflow_us;
      continue;
    }
    recording.events.push_back({.t_us = overflow_us + (word % kOnBit),
                                .x = static_cast<std::uint8_t>(bytes[at]),
                                .y = y,
                                .is_on = (word & kOnBit) != 0});
  }
  recording.fit_sensor(settings);
  check_clock(recording);
  return recording;
}

}  // namespace neuristor
