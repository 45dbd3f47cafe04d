// Which samples a split of an event data set has, where each lies, and in what order they come.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/data/image_folder.h"
#include "model/events/label_files.h"

namespace neuristor {

class HeidelbergFile;
struct Hdf5Location;

struct SampleEntry {
  std::string file{};  // Within the catalogue's place.
  int label = 0;
  std::optional<Window> window{};  // Without one, the sample is the whole file.
  int row = 0;                     // In place of a file, in a Heidelberg one.
};

struct Catalogue {
  std::filesystem::path place;  // A folder or an archive.
  std::string layout;
  std::string origin;  // The folder or the list that makes these samples one set.
  // The classes are spread evenly, so any first part is a fair one. The order follows from names,
  // lists and labels alone.
  std::vector<SampleEntry> samples{};
  std::shared_ptr<const HeidelbergFile> heidelberg{};  // Null for other layouts.
};

// Nothing if the folder or archive has no such split. Archives in a folder are searched unless the
// split lies there unpacked. Throws an Error if there are two data sets. `test_fraction` is held
// out of a lone Heidelberg file.
[[nodiscard]] std::optional<Catalogue> find_events(const std::filesystem::path& place, Split split,
                                                   double test_fraction);

// True if find_events would find that split, or say what is wrong with it. No sample is read.
[[nodiscard]] bool holds_events(const std::filesystem::path& place, Split split);

// The splits that are there, with their names. A lone Heidelberg file is not divided.
[[nodiscard]] std::vector<std::pair<std::string, Catalogue>> find_all_events(
    const std::filesystem::path& place);

// The HDF5 files in a place, unless it has a data set of another layout. Beside that, they are more
// likely to be caches or saved models.
[[nodiscard]] std::vector<Hdf5Location> heidelberg_candidates(const std::filesystem::path& place);

// What find_events looks for, for messages.
[[nodiscard]] std::string expected_layouts(Split split);

}  // namespace neuristor
