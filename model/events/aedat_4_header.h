// The header of an AEDAT 4.0 file: its compression, its streams, and where its packets lie.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "model/events/aedat_versions.h"
#include "model/events/packet_unpacker.h"

namespace neuristor {

struct AedatStream {
  std::string type;    // Four letters, such as EVTS.
  std::string name;    // As the recorder has it, such as "frames".
  std::string camera;  // May be empty.
  Sensor sensor;       // May be of no size.
};

struct Aedat4Header {
  Compression compression = Compression::kNone;
  std::map<int, AedatStream> streams{};
  std::size_t packets_at = 0;
  std::size_t packets_end = 0;
  bool has_table = false;  // An index of the packets, from their end to that of the file.
};

[[nodiscard]] Aedat4Header parse_aedat_4_header(const AedatFile& file, const std::string& name);

}  // namespace neuristor
