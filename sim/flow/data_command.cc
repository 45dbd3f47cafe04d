#include "neuristor/flow/data_command.h"

#include <algorithm>
#include <map>
#include <optional>

#include "neuristor/base/text.h"
#include "neuristor/data/image_folder.h"
#include "neuristor/data/labelled_file.h"
#include "neuristor/data/npz_archive.h"
#include "neuristor/data/own_data.h"
#include "neuristor/events/event_arrays.h"
#include "neuristor/events/event_file.h"
#include "neuristor/events/sample_reader.h"

namespace neuristor {
namespace {

Json describe_recording(const Recording& recording) {
  Json result{{"format", recording.format},
              {"events", recording.events.size()},
              {"on_events", std::ranges::count(recording.events, true, &Event::is_on)},
              {"width", recording.sensor.width},
              {"height", recording.sensor.height}};
  if (recording.frames > 0) {
    result["frames"] = recording.frames;
    return result;
  }
  result["start_us"] = recording.start_us;
  result["duration_us"] = recording.last_us() - recording.start_us;
  return result;
}

struct SplitContents {
  std::string layout;
  Sensor size;
  std::map<int, int> samples_by_label;
  std::optional<std::int64_t> events;
  std::optional<std::int64_t> longest_us;
};

SplitContents read_events(const Catalogue& catalogue) {
  SplitContents contents;
  contents.layout = catalogue.layout;
  contents.events = 0;
  contents.size = for_each_sample(catalogue, static_cast<int>(catalogue.samples.size()),
                                  [&](int sample, const Recording& recording, Window window) {
                                    ++contents.samples_by_label[catalogue.samples[sample].label];
                                    std::int64_t last_us = window.start_us;
                                    for (const Event& event : recording.events) {
                                      if (!window.holds(event.t_us)) continue;
                                      ++*contents.events;
                                      last_us = std::max(last_us, event.t_us);
                                    }
                                    if (recording.frames > 0) return;
                                    contents.longest_us = std::max(contents.longest_us.value_or(0),
                                                                   last_us - window.start_us);
                                  });
  return contents;
}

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
  return arrays.size() % 2 == 0 && std::ranges::none_of(arrays, [](const auto& array) {
           const std::string name = lower_case(array.first);
           return name == "t" || name == "p" || name == "frames";
         });
}

std::optional<SplitContents> read_split(const fs::path& place, Split split) {
  const DataSettings as_given{.name = "", .path = place};
  if (is_own_data(as_given)) {
    DataSettings fitted = as_given;
    static_cast<void>(fit_to_own_data(fitted));
    return contents_of("arrays", load_images(fitted, split));
  }
  if (const std::optional<Catalogue> catalogue = find_events(place, split)) {
    return read_events(*catalogue);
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
    constexpr std::int64_t kNone = 0;
    if (split.events) result["events"] = result.value("events", kNone) + *split.events;
    if (split.longest_us) {
      result["duration_us"] = std::max(result.value("duration_us", kNone), *split.longest_us);
    }
  }
  result["classes"] = std::ssize(samples_by_label) - std::ranges::count(samples_by_label, 0);
  result["samples_by_label"] = samples_by_label;
  result["width"] = size.width;
  result["height"] = size.height;
  return result;
}

Json describe_set(const fs::path& place) {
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

Json data_command(const fs::path& path, const OutputFile& out) {
  Json result{{"file", path.string()}};
  const bool is_labelled = is_labelled_file(path);
  if (!is_labelled && is_recording(path)) {
    const Recording recording = read_recording(path);
    result.update(describe_recording(recording));
    if (out.path.empty()) return result;
    out.write(event_npz_bytes(recording));
    result["path"] = out.path.string();
    return result;
  }
  if (!is_labelled && !fs::is_directory(path) && !is_archive(path)) {
    throw Error(
        "{}: expected an event file (AEDAT, npy, npz, .bin or .bs2), a CSV file, a folder or an "
        "archive",
        path.string());
  }
  if (!out.path.empty()) throw Error("{}: is not one recording, as --out needs", path.string());
  result.update(describe_set(path));
  return result;
}

}  // namespace neuristor
