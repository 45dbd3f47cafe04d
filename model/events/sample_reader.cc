#include "model/events/sample_reader.h"

#include <algorithm>
#include <map>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/events/event_file.h"
#include "model/events/heidelberg.h"

namespace neuristor {
namespace {

// With the samples that are cut from it.
using RecordingVisitor = std::function<void(const Recording&, std::span<const int> samples)>;

void read_files(const Catalogue& catalogue, int count, const ReadSettings& settings,
                const RecordingVisitor& visit) {
  std::map<std::string, std::vector<int>> unread;
  for (int sample = 0; sample < count; ++sample) {
    unread[catalogue.samples[sample].file].push_back(sample);
  }
  for_each_file(
      catalogue.place, [&](const fs::path& path) { return unread.contains(path); },
      [&](const fs::path& path, const ByteSource& source) {
        visit(read_recording(source, settings), unread.at(path));
        unread.erase(path);
      },
      kEventFolderLevels);
  if (!unread.empty()) {
    throw Error("{}: is not a file", (catalogue.place / unread.begin()->first).string());
  }
}

void read_rows(const Catalogue& catalogue, int count, const ReadSettings& settings,
               const RecordingVisitor& visit) {
  std::map<int, int> samples_by_row;
  for (int sample = 0; sample < count; ++sample) {
    samples_by_row[catalogue.samples[sample].row] = sample;
  }
  std::vector<int> rows;
  rows.reserve(count);
  for (const auto& [row, sample] : samples_by_row) rows.push_back(row);
  catalogue.heidelberg->for_each_recording(
      rows, settings,
      [&](int row, const Recording& recording) { visit(recording, {&samples_by_row.at(row), 1}); });
}

}  // namespace

Sensor for_each_sample(const Catalogue& catalogue, int count, const ReadSettings& settings,
                       CaveatTally& caveats, const SampleVisitor& visit) {
  constexpr int kSensorSamples = 16;  // More than one, which could be empty or keep to a corner.
  const auto size = static_cast<int>(catalogue.samples.size());
  Sensor sensor;
  Sensor largest;
  std::string largest_name;
  const auto cut = [&](const Recording& recording, std::span<const int> samples) {
    caveats.add(recording);
    if (!largest.holds(recording.sensor)) largest_name = recording.name;
    largest = largest.merged(recording.sensor);
    const Window whole{recording.start_us, recording.last_us() + 1};
    for (const int sample : samples) {
      if (sample < kSensorSamples) sensor = sensor.merged(recording.sensor);
      if (sample >= count) continue;
      visit(sample, recording, catalogue.samples[sample].window.value_or(whole));
    }
  };
  (catalogue.heidelberg ? read_rows : read_files)(
      catalogue, std::min(size, std::max(count, kSensorSamples)), settings, cut);
  if (!sensor.holds(largest)) {
    throw Error(
        "{}: has events outside the {} x {} pixels{} of the data set's first recordings; set "
        "events.sensor to a size that holds all, such as {}{}",
        largest_name, sensor.width, sensor.height,
        sensor.polarities == 1 ? " and one polarity" : "", largest.width,
        largest.polarities == 1 ? "" : fmt::format("x{}", largest.height));
  }
  return sensor;
}

}  // namespace neuristor
