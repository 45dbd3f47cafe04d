#include "neuristor/events/event_file.h"

#include <algorithm>
#include <array>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"
#include "neuristor/data/byte_order.h"
#include "neuristor/data/npy_array.h"
#include "neuristor/events/aedat.h"
#include "neuristor/events/atis.h"
#include "neuristor/events/event_arrays.h"

namespace neuristor {
namespace {

struct Format {
  std::string_view extension;
  std::string_view signature;
  Recording (*parse)(std::string_view bytes, const std::string& name);
};

constexpr std::array<Format, 5> kFormats{{{".aedat", kAedatMagic, parse_aedat},
                                          {".npy", kNpyMagic, parse_event_npy},
                                          {".npz", kZipMagic, parse_event_npz},
                                          {".bin", "", parse_atis},
                                          {".bs2", "", parse_atis}}};

// A zip archive may as well be a data set. An npz starts with an array that is in no folder.
bool starts_with_array(std::string_view zip) {
  constexpr std::size_t kNameLengthAt = 26;
  constexpr std::size_t kNameAt = 30;
  if (zip.size() < kNameAt) return false;
  const std::string_view name =
      zip.substr(kNameAt, load_number<std::uint16_t>(&zip[kNameLengthAt], std::endian::little));
  return name.ends_with(".npy") && name.find('/') == std::string_view::npos;
}

// Null if neither the first bytes nor the name tell.
const Format* format_of(std::string_view bytes, const fs::path& path) {
  for (const Format& format : kFormats) {
    if (format.signature.empty() || !bytes.starts_with(format.signature)) continue;
    if (format.signature != kZipMagic || starts_with_array(bytes)) return &format;
  }
  const std::string extension = plain_name(path).extension();
  const auto* named = std::ranges::find(kFormats, extension, &Format::extension);
  return named != kFormats.end() ? named : nullptr;
}

}  // namespace

fs::path plain_name(const fs::path& path) {
  const fs::path name = lower_case(path.filename().string());
  return name.extension() == ".gz" ? name.stem() : name;
}

bool has_recording_name(const fs::path& path) { return format_of("", path) != nullptr; }

bool is_recording(const fs::path& path) {
  if (fs::is_directory(path)) return false;
  std::string start(256, '\0');
  visit_file(path, [&](const ByteSource& source) { start.resize(source.read(start)); });
  return format_of(start, path) != nullptr;
}

Recording read_recording(const ByteSource& source) {
  const std::string bytes = source.read_all(kRecordingLimitBytes);
  const Format* format = format_of(bytes, source.name);
  if (format == nullptr) {
    throw Error("{}: not an event file: expected AEDAT, npy, npz, .bin or .bs2", source.name);
  }
  return format->parse(bytes, source.name);
}

Recording read_recording(const fs::path& path) {
  Recording recording;
  visit_file(path, [&](const ByteSource& source) { recording = read_recording(source); });
  return recording;
}

}  // namespace neuristor
