#include "model/events/aedat.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/events/aedat_versions.h"

namespace neuristor {
namespace {

// The data can start with a '#' too, but an event soon has a byte that no text has.
bool is_header_line(std::string_view line) {
  return line.starts_with('#') && std::ranges::none_of(line, [](unsigned char letter) {
           return letter < ' ' && letter != '\t' && letter != '\r';
         });
}

std::string after_colon(std::string_view line) {
  return std::string(trim(line.substr(line.find(':') + 1)));
}

AedatFile parse_header(std::string_view bytes, const std::string& name) {
  AedatFile file{bytes};
  for (bool closed = false; !closed;) {
    const std::size_t end = bytes.find('\n', file.header_bytes);
    std::string_view line = bytes.substr(file.header_bytes, end - file.header_bytes);
    const bool is_first = file.header_bytes == 0;
    if (file.version == "2.0" && !is_header_line(line)) break;  // Its closing line is optional.
    if (end == std::string_view::npos || !line.starts_with('#')) {
      throw Error("{}: byte {}: truncated or damaged: the AEDAT header has no end", name,
                  file.header_bytes);
    }
    file.header_bytes = end + 1;
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (is_first) file.version = trim(line.substr(kAedatMagic.size()));
    if (file.version == "4.0") break;
    if (file.version != "2.0" && file.version != "3.1") {
      throw Error("{}: AEDAT version {:.20} is not supported, expected 2.0, 3.1 or 4.0", name,
                  file.version);
    }
    const std::string text = lower_case(trim(line.substr(1)));
    if (text.starts_with("aechip:") || (text.starts_with("source ") && file.camera.empty())) {
      file.camera = after_colon(text);
    }
    if (text.starts_with("format:")) file.encoding = after_colon(text);
    closed = text == "!end-header" || text == "end of ascii header";
  }
  return file;
}

}  // namespace

Recording parse_aedat(std::string_view bytes, const std::string& name,
                      const ReadSettings& settings) {
  if (kAedatMagic.starts_with(bytes)) throw Error("{}: truncated inside its AEDAT header", name);
  if (!bytes.starts_with(kAedatMagic)) {
    throw Error(
        "{}: does not start with {}, so is at best AEDAT version 1.0; expected 2.0, 3.1 or 4.0",
        name, kAedatMagic);
  }
  const AedatFile file = parse_header(bytes, name);
  Recording recording{.name = name, .format = "AEDAT " + file.version};
  if (file.version == "2.0") read_aedat_2(file, settings, recording);
  if (file.version == "3.1") read_aedat_3(file, settings, recording);
  if (file.version == "4.0") read_aedat_4(file, settings, recording);
  recording.fit_sensor(settings);
  recording.start_us = recording.first_us();  // The clock is the camera's, and 0 means nothing.
  return recording;
}

}  // namespace neuristor
