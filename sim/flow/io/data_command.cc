#include "sim/flow/io/data_command.h"

#include <algorithm>
#include <map>
#include <optional>

#include "model/data/class_names.h"
#include "model/data/image_folder.h"
#include "model/data/labelled_arrays.h"
#include "model/data/labelled_file.h"
#include "model/data/own_data.h"
#include "model/data/sequences/sequence_files.h"
#include "model/data/sequences/sound_file.h"
#include "model/events/catalogue.h"
#include "model/events/event_file.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_readers.h"
#include "sim/flow/io/event_summary.h"
#include "sim/flow/io/own_data_summary.h"

namespace neuristor {
namespace {

struct SplitContents {
  std::string layout;
  Sensor size;
  std::map<int, int> samples_by_label;
  std::vector<int> lengths;
  std::map<int, int> steps_by_label;
};

SplitContents contents_of(const char* layout, const Dataset& images) {
  SplitContents contents;
  contents.layout = layout;
  contents.size = {images.width, images.height};
  for (const int label : images.labels) ++contents.samples_by_label[label];
  contents.lengths = images.lengths;
  for (const StepLabels& labels : images.step_labels) {
    for (const int label : labels) ++contents.steps_by_label[label];
  }
  return contents;
}

// An npz file may be either.
bool is_labelled_file(const fs::path& path) {
  return !fs::is_directory(path) && holds_own_data(path) &&
         (!is_recording(path) || holds_labelled_arrays(path));
}

Json steps_of(const std::vector<SplitContents>& splits) {
  std::vector<int> lengths;
  std::vector<int> steps_by_label;
  int unlabelled = 0;
  for (const SplitContents& split : splits) {
    lengths.insert(lengths.end(), split.lengths.begin(), split.lengths.end());
    for (const auto& [label, steps] : split.steps_by_label) {
      if (label >= std::ssize(steps_by_label)) steps_by_label.resize(label + 1);
      (label == kNoLabel ? unlabelled : steps_by_label[label]) += steps;
    }
  }
  if (lengths.empty()) return Json::object();
  Json result{{"fewest_steps", std::ranges::min(lengths)},
              {"most_steps", std::ranges::max(lengths)}};
  if (steps_by_label.empty()) return result;
  result.update({{"classes", std::ssize(steps_by_label) - std::ranges::count(steps_by_label, 0)},
                 {"steps_by_label", steps_by_label},
                 {"unlabelled_steps", unlabelled}});
  return result;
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
  result.update(steps_of(splits));
  return result;
}

Json describe_splits(const char* layout, const DataSettings& data, std::span<const Split> splits) {
  std::vector<SplitContents> found;
  Json totals;
  for (const Split split : splits) {
    found.push_back(contents_of(layout, load_images(data, split)));
    totals[name_of(split)] = totals_of({found.back()});
  }
  Json result = totals_of(found);
  result["splits"] = totals;
  return result;
}

Json describe_own_data(DataSettings data) {
  const DataSize size = fit_to_own_data(data);
  std::vector<Split> splits{Split::kTest};
  if (size.training_samples > 0) splits.insert(splits.begin(), Split::kTrain);
  const char* still_layout = data.picture_shape.empty() ? "arrays" : "pictures";
  Json result = describe_splits(data.are_sequences ? "sequences" : still_layout, data, splits);
  result["inputs"] = size.inputs;
  result["class_names"] = class_names(data, size.classes);
  result.update(columns_to_json(data));
  return result;
}

Json describe_set(const DataSettings& data, const EventSettings& events) {
  if (is_own_data(data)) return describe_own_data(data);
  if (const std::optional<Json> event_set = describe_event_set(data.path, events))
    return *event_set;
  std::vector<Split> splits{Split::kTrain, Split::kTest};
  std::erase_if(splits, [&](Split split) { return !holds_images(data.path, split); });
  if (splits.empty()) {
    throw Error(
        "{}: holds no data set; expected IDX files, tables, a folder of pictures for each class, "
        "{}",
        data.path, expected_layouts(Split::kTrain));
  }
  return describe_splits("IDX", data, splits);
}

}  // namespace

Json data_command(const fs::path& path, const std::vector<std::string>& overrides,
                  const OutputFile& out) {
  Experiment experiment;
  for (const std::string& assignment : overrides) apply_override(experiment, assignment);
  warn_of_unread(overrides, reader::kData);
  Json result{{"file", path.string()}};
  if (has_sound_name(path) && out.path.empty()) {
    experiment.data.input = path;
    const LabelledSamples sound =
        read_unlabelled_sequences(experiment.data, experiment.data.audio.bands);
    result.update({{"format", "sound"},
                   {"inputs", sound.features()},
                   {"height", 1},
                   {"frames", sound.starts.back()}});
    return result;
  }
  if (!holds_own_data(path) && holds_sequences(path)) experiment.data.are_sequences = true;
  const bool is_labelled = experiment.data.are_sequences || is_labelled_file(path);
  if (!is_labelled && is_recording(path)) {
    result.update(describe_recording(path, experiment.events, out));
    return result;
  }
  if (!is_labelled && !fs::is_directory(path) && !is_archive(path) && !is_hdf5_file(path)) {
    throw Error(
        "{}: expected an event file (AEDAT, HDF5, npy, npz, .bin or .bs2), a table (CSV, text or "
        "xlsx), a WAV or MAT file, a folder or an archive",
        path.string());
  }
  if (!out.path.empty()) throw Error("{}: is not one recording, as --out needs", path.string());
  experiment.data.path = path;
  result.update(describe_set(experiment.data, experiment.events));
  return result;
}

}  // namespace neuristor
