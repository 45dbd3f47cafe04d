// What a folder or an archive has of an event data set, from one pass that decodes no recording.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

namespace neuristor {

// Enough for a data set's own folders, with two more around them.
inline constexpr int kEventFolderLevels = 6;

struct TextFile {
  std::string name;  // For messages.
  std::string bytes;
};

// Paths are within `place`.
struct FileListing {
  std::filesystem::path place;
  std::set<std::string> recordings{};
  std::set<std::string> hdf5_files{};
  std::map<std::string, TextFile> texts{};  // Label files, and lists that are named for a split.
  std::set<std::string> archives{};         // Only if `place` is a folder.
};

[[nodiscard]] FileListing list_files(const std::filesystem::path& place);

}  // namespace neuristor
