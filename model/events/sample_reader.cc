#include "neuristor/events/sample_reader.h"

#include <algorithm>
#include <map>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/events/event_file.h"

namespace neuristor {

Sensor for_each_sample(const Catalogue& catalogue, int count, const SampleVisitor& visit) {
  constexpr int kSensorSamples = 16;  // More than one, which could be empty or keep to a corner.
  const auto size = static_cast<int>(catalogue.samples.size());
  std::map<std::string, std::vector<int>> unread;
  for (int sample = 0; sample < std::min(size, std::max(count, kSensorSamples)); ++sample) {
    unread[catalogue.samples[sample].file].push_back(sample);
  }
  Sensor sensor;
  Sensor largest;
  std::string largest_name;
  for_each_file(
      catalogue.place, [&](const fs::path& path) { return unread.contains(path); },
      [&](const fs::path& path, const ByteSource& source) {
        const Recording recording = read_recording(source);
        if (!largest.holds(recording.sensor)) largest_name = recording.name;
        largest = largest.merged(recording.sensor);
        const Window whole{recording.start_us, recording.last_us() + 1};
        for (const int sample : unread.at(path)) {
          if (sample < kSensorSamples) sensor = sensor.merged(recording.sensor);
          if (sample >= count) continue;
          visit(sample, recording, catalogue.samples[sample].window.value_or(whole));
        }
        unread.erase(path);
      },
      kEventFolderLevels);
  if (!unread.empty()) {
    throw Error("{}: is not a file", (catalogue.place / unread.begin()->first).string());
  }
  if (!sensor.holds(largest)) {
    throw Error("{}: has events outside the {} x {} pixels of the data set's first recordings",
                largest_name, sensor.width, sensor.height);
  }
  return sensor;
}

}  // namespace neuristor
