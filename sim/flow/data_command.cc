#include "neuristor/flow/data_command.h"

#include <algorithm>
#include <map>
#include <optional>

#include "neuristor/data/image_folder.h"
#include "neuristor/data/labelled_file.h"
#include "neuristor/data/npz_archive.h"
#include "neuristor/data/own_data.h"
#include "neuristor/events/catalogue.h"
#include "neuristor/events/event_arrays.h"
#include "neuristor/events/event_file.h"
#include "neuristor/flow/event_summary.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

struct SplitContents {
  std::string layout;
  Sensor size;
  std::map<int, int> samples_by_label;
};

SplitContents contents_of(const char* layout, const ImageSet& images) {
  SplitContents contents;
  contents.layout = layout;
  contents.size = {images.width, images.height};
  for (const int label : images.labels) ++contents.samples_by_label[label];
  return contents;
}

// An npz file may be either. A recording has times or frames.
bool is_labelled_file(const fs::path& path) {
  if (fs::is_directory(path) || !holds_arrays(path)) return false;
  if (!is_recording(path)) return true;
  const NpzArrays arrays = parse_npz(read_file(path, kArrayLimitBytes), path, kArrayLimitBytes);
  return arrays.size() % 2 == 0 && !are_event_arrays(arrays);
}

std::optional<SplitContents> read_split(const fs::path& place, Split split) {
  const DataSettings as_given{.name = "", .path = place};
  if (is_own_data(as_given)) {
    DataSettings fitted = as_given;
    static_cast<void>(fit_to_own_data(fitted));
    return contents_of("arrays", load_images(fitted, split));
  }
  if (!holds_images(place, split)) return std::nullopt;
  return contents_of("IDX", load_images(as_given, split));
}

Json totals_of(const std::vector<SplitContents>& splits) {
  Sensor size;
  std::vector<int> samples_by_label;
  Json result{{"layout", splits[0].layout}, {"samples", 0}};
  for (const SplitContents& split : splits) {
    size = size.merged(split.size);
    for (const auto& [label, samples] : split.samples_by_label) {
      if (label >= std::ssize(samples_by_label)) samples_by_label.resize(label + 1);
      samples_by_label[label] += samples;
      result["samples"] = result["samples"].get<int>() + samples;
    }
  }
  result["classes"] = std::ssize(samples_by_label) - std::ranges::count(samples_by_label, 0);
  result["samples_by_label"] = samples_by_label;
  result["width"] = size.width;
  result["height"] = size.height;
  return result;
}

Json describe_set(const fs::path& place, const EventSettings& events) {
  if (!is_own_data({.name = "", .path = place})) {
    if (const std::optional<Json> event_set = describe_event_set(place, events)) return *event_set;
  }
  std::vector<SplitContents> found;
  Json splits;
  for (const Split split : {Split::kTrain, Split::kTest}) {
    const std::optional<SplitContents> contents = read_split(place, split);
    if (!contents) continue;
    found.push_back(*contents);
    splits[name_of(split)] = totals_of({*contents});
  }
  if (found.empty()) {
    throw Error("{}: holds no data set; expected IDX files, {}", place.string(),
                expected_layouts(Split::kTrain));
  }
  Json result = totals_of(found);
  result["splits"] = splits;
  return result;
}

}  // namespace

Json data_command(const fs::path& path, const std::vector<std::string>& overrides,
                  const OutputFile& out) {
  Experiment experiment;
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  Json result{{"file", path.string()}};
  const bool is_labelled = is_labelled_file(path);
  if (!is_labelled && is_recording(path)) {
    result.update(describe_recording(path, experiment.events, out));
    return result;
  }
  if (!is_labelled && !fs::is_directory(path) && !is_archive(path) && !is_hdf5_file(path)) {
    throw Error(
        "{}: expected an event file (AEDAT, HDF5, npy, npz, .bin or .bs2), a CSV file, a folder or "
        "an "
        "archive",
        path.string());
  }
  if (!out.path.empty()) throw Error("{}: is not one recording, as --out needs", path.string());
  result.update(describe_set(path, experiment.events));
  return result;
}

}  // namespace neuristor
