#include "model/data/image_folder.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/data/byte_source.h"
#include "model/data/idx.h"
#include "model/data/labelled_file.h"
#include "model/data/own_data.h"
#include "model/data/sequences/sequence_files.h"

namespace neuristor {
namespace {

// Copies in the wild differ in letter case, separators, ".gz", a prefix, and "test" for "t10k".
bool is_idx_name(const fs::path& path, Split split, std::string_view content) {
  std::string name = lower_case(path.filename().string());
  if (name.starts_with('.')) return false;  // Such as the "._" files in archives from macOS.
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  std::ranges::replace_if(name, [](char letter) { return letter == '.' || letter == '_'; }, '-');
  const auto is_named = [&](std::string_view prefix) {
    return name.ends_with(fmt::format("{}-{}-ubyte", prefix, content));
  };
  return split == Split::kTrain ? is_named("train") : is_named("t10k") || is_named("test");
}

// A data set is often there twice, packed and unpacked. Two that differ are two data sets.
void keep_one(std::optional<IdxArray>& kept, IdxArray found) {
  if (kept && (kept->shape != found.shape || kept->values != found.values)) {
    throw Error("{} and {} differ; name a folder that holds one data set", kept->source_name,
                found.source_name);
  }
  kept = std::move(found);
}

Dataset pair_up(IdxArray images, IdxArray labels) {
  const auto expect_axes = [](const IdxArray& array, std::size_t axes) {
    if (array.shape.size() != axes) {
      throw Error("{}: has {} axes, expected {}", array.source_name, array.shape.size(), axes);
    }
  };
  expect_axes(images, 3);
  expect_axes(labels, 1);
  if (images.shape[0] != labels.shape[0]) {
    throw Error("{} has {} images, but {} has {} labels", images.source_name, images.shape[0],
                labels.source_name, labels.shape[0]);
  }
  return {.height = images.shape[1],
          .width = images.shape[2],
          .pixels = std::move(images.values),
          .labels = std::move(labels.values)};
}

Dataset read_split(const fs::path& place, Split split) {
  if (fs::is_regular_file(place) && !is_archive(place)) {
    refuse_sequences(place);
    throw Error(
        "{}: cannot read as a zip or tar archive, and is not named as a table; save your samples "
        "as CSV, xlsx or npz",
        place.string());
  }
  const auto is_images = [&](const fs::path& path) {
    return is_idx_name(path, split, "images-idx3");
  };
  const auto is_labels = [&](const fs::path& path) {
    return is_idx_name(path, split, "labels-idx1");
  };
  std::optional<IdxArray> images;
  std::optional<IdxArray> labels;
  for_each_file(
      place, [&](const fs::path& path) { return is_images(path) || is_labels(path); },
      [&](const fs::path& path, ByteSource& source) {
        keep_one(is_images(path) ? images : labels, read_idx(source));
      });
  if (!images || !labels) {
    refuse_sequences(place);
    const char* other_layouts =
        "; your own samples need a folder of pictures for each class, or tables named train and "
        "test, unpacked";
    throw Error("{}: holds no {}-{}-ubyte, with or without .gz{}", place.string(),
                split == Split::kTrain ? "train" : "t10k", images ? "labels-idx1" : "images-idx3",
                images || labels ? "" : other_layouts);
  }
  return pair_up(std::move(*images), std::move(*labels));
}

}  // namespace

fs::path locate_data(const DataSettings& settings) {
  if (!settings.path.empty()) return fs::absolute(settings.path);
  std::vector<std::string> places;
  if (const char* root = std::getenv("NEURISTOR_DATA")) {
    places.push_back(fs::absolute(fs::path(root) / settings.name));
  }
  places.push_back(fs::path("/usr/share/datasets") / settings.name);
  for (const std::string& place : places) {
    if (fs::exists(place)) return place;
  }
  throw Error("the data set {} is not at {}; pass its folder or archive with --data PATH",
              settings.name, fmt::join(places, " or "));
}

bool holds_images(const fs::path& place, Split split) {
  bool found = false;
  for_each_file(
      place, [&](const fs::path& path) { return is_idx_name(path, split, "images-idx3"); },
      [&](const fs::path& /*path*/, ByteSource& /*source*/) { found = true; });
  return found;
}

bool is_own_data(const DataSettings& settings) {
  const fs::path place = locate_data(settings);
  if (settings.are_sequences) return true;
  return holds_own_data(place) && !(fs::is_directory(place) && holds_images(place, Split::kTest));
}

Dataset load_images(const DataSettings& settings, Split split) {
  const std::vector<int>& range = settings.test_range;
  const Split stored = range.empty() ? split : Split::kTrain;
  Dataset set = is_own_data(settings) ? load_own_data(settings, stored)
                                      : read_split(locate_data(settings), stored);
  if (!range.empty()) {
    if (range.size() != 2 || range[0] >= range[1] || range[1] > set.size()) {
      throw Error("data.test_range is [{}], expected a first image and an end, up to {}",
                  fmt::join(range, ", "), set.size());
    }
    std::vector<int> chosen(split == Split::kTest ? range[1] - range[0] : range[0]);
    std::iota(chosen.begin(), chosen.end(), split == Split::kTest ? range[0] : 0);
    set = set.select(chosen);
  }
  if (settings.samples > 0) set.keep_first(settings.samples);
  return set;
}

}  // namespace neuristor
