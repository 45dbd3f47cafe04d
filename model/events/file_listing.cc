#include "model/events/file_listing.h"

#include <algorithm>
#include <array>

#include "model/base/files.h"
#include "model/data/byte_source.h"
#include "model/events/event_file.h"

namespace neuristor {
namespace {

// Such as the "._" files in archives from macOS, and the copies that notebooks keep.
bool is_hidden(const fs::path& path) {
  return std::ranges::any_of(path, [](const fs::path& part) { return part.native()[0] == '.'; });
}

bool is_list_or_labels(const std::string& name) {
  return name.ends_with("_labels.csv") ||
         (name.ends_with(".txt") && (name.starts_with("train") || name.starts_with("test") ||
                                     name.starts_with("trials_to_")));
}

bool is_archive_name(const std::string& name) {
  constexpr std::array kEndings{".zip", ".tar", ".tgz", ".tar.xz", ".tar.bz2", ".tar.zst"};
  return std::ranges::any_of(kEndings, [&](const char* ending) { return name.ends_with(ending); });
}

// A camera's file that lies beside its conversion is the same sample, and not another.
void drop_converted(std::set<std::string>& recordings) {
  const auto is_original = [](const fs::path& path) {
    const fs::path extension = plain_name(path).extension();
    return extension == ".aedat2" || extension == ".aedat4";
  };
  const auto stem_of = [](const fs::path& path) {
    return path.parent_path() / plain_name(path).stem();
  };
  std::set<fs::path> converted;
  for (const std::string& path : recordings) {
    if (!is_original(path)) converted.insert(stem_of(path));
  }
  std::erase_if(recordings, [&](const std::string& path) {
    return is_original(path) && converted.contains(stem_of(path));
  });
}

}  // namespace

FileListing list_files(const fs::path& place) {
  constexpr std::size_t kTextLimitBytes = 1 << 26;
  const bool is_folder = fs::is_directory(place);
  FileListing listing{.place = place};
  for_each_file(
      place,
      [&](const fs::path& path) {
        if (is_hidden(path)) return false;
        if (has_recording_name(path)) listing.recordings.insert(path);
        if (has_hdf5_name(path)) listing.hdf5_files.insert(path);
        if (is_folder && is_archive_name(plain_name(path))) listing.archives.insert(path);
        return is_list_or_labels(plain_name(path));
      },
      [&](const fs::path& path, const ByteSource& source) {
        listing.texts[path] = {source.name, source.read_all(kTextLimitBytes)};
      },
      kEventFolderLevels);
  drop_converted(listing.recordings);
  return listing;
}

}  // namespace neuristor
