#include "model/events/event_file.h"

#include <algorithm>
#include <array>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/data/byte_order.h"
#include "model/data/npy_array.h"
#include "model/events/aedat.h"
#include "model/events/atis.h"
#include "model/events/event_arrays.h"
#include "model/hdf5/hdf5_tree.h"

namespace neuristor {
namespace {

struct Format {
  std::string_view extension;
  std::string_view signature;
  Recording (*parse)(std::string_view bytes, const std::string& name, const ReadSettings& settings);
};

constexpr std::array<Format, 7> kFormats{{{".aedat", kAedatMagic, parse_aedat},
                                          {".aedat2", kAedatMagic, parse_aedat},
                                          {".aedat4", kAedatMagic, parse_aedat},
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

std::string start_of(const fs::path& path) {
  std::string start(256, '\0');
  visit_file(path, [&](const ByteSource& source) { start.resize(source.read(start)); });
  return start;
}

}  // namespace

fs::path plain_name(const fs::path& path) {
  const fs::path name = lower_case(path.filename().string());
  return name.extension() == ".gz" ? name.stem() : name;
}

bool has_recording_name(const fs::path& path) { return format_of("", path) != nullptr; }

bool is_recording(const fs::path& path) {
  return !fs::is_directory(path) && format_of(start_of(path), path) != nullptr;
}

bool has_hdf5_name(const fs::path& path) {
  const fs::path extension = plain_name(path).extension();
  return extension == ".h5" || extension == ".hdf5";
}

bool is_hdf5_file(const fs::path& path) {
  return fs::is_regular_file(path) &&
         (has_hdf5_name(path) || start_of(path).starts_with(kHdf5Magic));
}

Recording read_recording(const ByteSource& source, const ReadSettings& settings) {
  const std::string bytes = source.read_all(kRecordingLimitBytes);
  const Format* format = format_of(bytes, source.name);
  if (format == nullptr) {
    throw Error("{}: not an event file: expected AEDAT, npy, npz, .bin or .bs2", source.name);
  }
  return format->parse(bytes, source.name, settings);
}

Recording read_recording(const fs::path& path, const ReadSettings& settings) {
  if (fs::is_regular_file(path) && fs::file_size(path) > kRecordingLimitBytes) {
    throw Error("{}: is larger than the limit of {} bytes; cut it into shorter recordings",
                path.string(), kRecordingLimitBytes);
  }
  Recording recording;
  visit_file(path, [&](const ByteSource& source) { recording = read_recording(source, settings); });
  return recording;
}

}  // namespace neuristor
