// The readers of what follows the text at the start of an AEDAT file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "model/events/recording.h"

namespace neuristor {

struct AedatFile {
  std::string_view bytes;
  std::size_t header_bytes = 0;
  std::string version{};
  std::string camera{};  // In lower case, as is the next. Either may be empty.
  std::string encoding{};
};

// Each adds the events, and the sensor if the file names it.
void read_aedat_2(const AedatFile& file, const ReadSettings& settings, Recording& recording);
void read_aedat_3(const AedatFile& file, const ReadSettings& settings, Recording& recording);
void read_aedat_4(const AedatFile& file, const ReadSettings& settings, Recording& recording);

[[nodiscard]] inline std::int16_t bit_field(std::uint32_t word, int lowest, int count) {
  return static_cast<std::int16_t>((word >> lowest) & ((1U << count) - 1));
}

}  // namespace neuristor
