// Which samples a split of an event data set has, where each lies, and in what order they come.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "neuristor/data/image_folder.h"
#include "neuristor/events/label_files.h"

namespace neuristor {

struct SampleEntry {
  std::string file;  // Within the catalogue's place.
  int label = 0;
  std::optional<Window> window{};  // Without one, the sample is the whole file.
};

struct Catalogue {
  std::filesystem::path place;  // A folder or an archive.
  std::string layout;
  std::string origin;  // The folder or the list that makes these samples one set.
  // The classes are spread evenly, so any first part is a fair one. The order follows from names,
  // lists and labels alone.
  std::vector<SampleEntry> samples{};
};

// Nothing if the folder or archive has no such split. Archives in a folder are searched unless the
// split lies there unpacked. Throws an Error if there are two data sets.
[[nodiscard]] std::optional<Catalogue> find_events(const std::filesystem::path& place, Split split);

// What find_events looks for, for messages.
[[nodiscard]] std::string expected_layouts(Split split);

}  // namespace neuristor
