#include "model/data/picture_folder.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/picture_file.h"
#include "model/data/split_paths.h"

namespace neuristor {
namespace {

using Paths = std::vector<fs::path>;

bool has_pictures(const fs::path& folder) {
  std::error_code absent;
  return std::ranges::any_of(fs::directory_iterator(folder, absent), has_picture_name);
}

bool has_class_folders(const fs::path& folder) {
  return std::ranges::any_of(entries_in(folder), has_pictures);
}

SplitPaths split_folders(const fs::path& folder) {
  Paths inner = entries_in(folder);
  std::erase_if(inner, [](const fs::path& path) { return !has_class_folders(path); });
  SplitPaths splits = find_split_paths(inner);
  if (splits.training || splits.test) return splits;
  return {has_class_folders(folder) ? std::optional(folder) : std::nullopt, std::nullopt};
}

// Adds what is not a picture to `unread`.
Paths pictures_by_class(const std::optional<fs::path>& split, Paths& unread) {
  Paths pictures;
  for (const fs::path& folder : split ? entries_in(*split) : Paths{}) {
    if (has_picture_name(folder)) unread.push_back(folder);
    for (const fs::path& path : entries_in(folder)) {
      if (is_one_of(lower_case(path.filename().string()), {"thumbs.db", "desktop.ini"})) continue;
      (has_picture_name(path) ? pictures : unread).push_back(path);
    }
  }
  return pictures;
}

// The commonest size, in colour if any has some. Photographs have more pixels than a chip has rows.
PictureShape choose_shape(const Paths& pictures) {
  constexpr std::size_t kMostLookedAt = 200;
  constexpr double kMostPixels = 64 * 64;
  std::map<PictureShape, int> counts;
  int channels = 1;
  const std::size_t looked_at = std::min(pictures.size(), kMostLookedAt);
  for (std::size_t at = 0; at < looked_at; ++at) {
    const PictureShape shape = read_picture(pictures[at * pictures.size() / looked_at]).shape;
    ++counts[{1, shape.height, shape.width}];
    channels = std::max(channels, shape.channels);
  }
  const PictureShape usual =
      std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
  const double shrink = std::min(1.0, std::sqrt(kMostPixels / usual.height / usual.width));
  const auto shrunk = [&](int side) {
    return std::max(1, static_cast<int>(std::lround(side * shrink)));
  };
  return {channels, shrunk(usual.height), shrunk(usual.width)};
}

LabelledSamples samples_from(const fs::path& place, const Paths& pictures, DataSettings& settings) {
  const bool is_chosen = settings.picture_shape.empty();
  std::vector<int>& sizes = settings.picture_shape;
  if (is_chosen) {
    const PictureShape chosen = choose_shape(pictures);
    sizes = {chosen.channels, chosen.height, chosen.width};
  }
  if (sizes.size() != 3 || (sizes[0] != 1 && sizes[0] != 3)) {
    throw Error("data.picture_shape is {}, expected 1 or 3 channels, a height and a width", sizes);
  }
  const PictureShape shape{sizes[0], sizes[1], sizes[2]};
  if (4.0 * shape.channels * shape.height * shape.width * static_cast<double>(pictures.size()) >
      2.0 * kArrayLimitBytes) {
    throw Error(
        "{}: {} pictures of the shape {} are past the limit of 2^30 values; lower "
        "data.picture_shape",
        place.string(), pictures.size(), sizes);
  }

  LabelledSamples samples{place.string(), {{pictures.size()}, {}}, {}};
  samples.array.shape.insert(samples.array.shape.end(), sizes.begin(), sizes.end());
  samples.labels.resize(pictures.size());
  std::size_t changed = 0;
  for (const fs::path& path : pictures) {
    const Picture picture = read_picture(path);
    const PictureShape own = picture.shape;
    if (own.height != shape.height || own.width != shape.width || own.channels > shape.channels) {
      ++changed;
    }
    const std::vector<float> values = picture.reshaped(shape).values;
    samples.array.values.insert(samples.array.values.end(), values.begin(), values.end());
  }
  if (is_chosen && changed > 0) {
    warn(
        "{}: {} of {} pictures were brought to {} x {} pixels, in {}; data.picture_shape settles "
        "it",
        samples.name, changed, pictures.size(), shape.width, shape.height,
        shape.channels == 1 ? "grey" : "colour");
  }
  return samples;
}

}  // namespace

bool holds_picture_classes(const fs::path& folder) {
  const SplitPaths splits = split_folders(folder);
  return splits.training || splits.test;
}

LabelledSamples read_picture_classes(const fs::path& folder, DataSettings& settings) {
  const SplitPaths splits = split_folders(folder);
  Paths unread;
  Paths pictures = pictures_by_class(splits.training, unread);
  const std::size_t first_test = pictures.size();
  std::ranges::copy(pictures_by_class(splits.test, unread), std::back_inserter(pictures));
  for (const fs::path& other : splits.training == folder ? Paths{} : entries_in(folder)) {
    if (fs::is_directory(other) && other != splits.training && other != splits.test) {
      unread.push_back(other);
    }
  }
  if (!unread.empty()) {
    std::vector<std::string> names;
    for (const fs::path& path : unread) names.push_back(path.lexically_relative(folder));
    warn("{}: read only PNG and JPEG files in a folder for each class, and so not {}",
         folder.string(), short_list(names));
  }

  LabelledSamples samples = samples_from(folder, pictures, settings);
  std::ranges::transform(pictures, samples.labels.begin(), [](const fs::path& path) {
    return path.parent_path().filename().string();
  });
  if (splits.test) samples.first_test = first_test;
  return samples;
}

Paths pictures_at(const fs::path& place) {
  Paths pictures = fs::is_directory(place) ? entries_in(place) : Paths{place};
  std::erase_if(pictures, [](const fs::path& path) { return !has_picture_name(path); });
  return pictures;
}

LabelledSamples read_pictures(const fs::path& place, DataSettings& settings) {
  const Paths pictures = pictures_at(place);
  if (pictures.empty()) throw Error("{}: holds no PNG or JPEG files", place.string());
  return samples_from(place, pictures, settings);
}

}  // namespace neuristor
