#include "sim/flow/io/event_summary.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "model/events/event_arrays.h"
#include "model/events/event_file.h"
#include "model/events/heidelberg.h"
#include "model/events/sample_reader.h"

namespace neuristor {
namespace {

// The sensor, and what a network needs to take all of it and of the time.
Json describe_extent(Sensor sensor, std::optional<std::int64_t> duration_us,
                     const EventSettings& settings) {
  Json result{{"width", sensor.width},
              {"height", sensor.height},
              {"polarities", sensor.polarities},
              {"pool", settings.pool},
              {"inputs", sensor.pooled(settings.pool).inputs()}};
  if (!duration_us) return result;
  result["duration_us"] = *duration_us;
  result["bin_ms"] = settings.bin_ms;
  result["bins"] =
      1 + static_cast<std::int64_t>(static_cast<double>(*duration_us) / settings.binning(1).bin_us);
  return result;
}

struct EventTotals {
  Sensor sensor;
  std::vector<int> samples_by_label;
  std::int64_t events = 0;
  std::optional<std::int64_t> longest_us;  // Frames have no times.
  std::map<std::string, std::string> choices;

  void add(int label, const Recording& recording, Window window) {
    if (label >= std::ssize(samples_by_label)) samples_by_label.resize(label + 1);
    ++samples_by_label[label];
    choices.insert(recording.choices.begin(), recording.choices.end());
    std::int64_t last_us = window.start_us;
    for (const Event& event : recording.events) {
      if (!window.holds(event.t_us)) continue;
      ++events;
      last_us = std::max(last_us, event.t_us);
    }
    if (recording.frames > 0) return;
    longest_us = std::max(longest_us.value_or(0), last_us - window.start_us);
  }

  [[nodiscard]] Json describe(const std::string& layout, const EventSettings& settings) const {
    Json result{{"layout", layout},
                {"samples", std::reduce(samples_by_label.begin(), samples_by_label.end())},
                {"events", events},
                {"classes", std::ssize(samples_by_label) - std::ranges::count(samples_by_label, 0)},
                {"samples_by_label", samples_by_label}};
    result.update(describe_extent(sensor, longest_us, settings));
    if (!choices.empty()) result["read_as"] = choices;
    return result;
  }
};

}  // namespace

Json describe_recording(const fs::path& path, const EventSettings& settings,
                        const OutputFile& out) {
  const Recording recording = read_recording(path, settings.reading);
  CaveatTally caveats;
  caveats.add(recording);
  caveats.warn_of(recording.name);
  Json result{{"format", recording.format},
              {"events", recording.events.size()},
              {"on_events", std::ranges::count(recording.events, true, &Event::is_on)}};
  std::optional<std::int64_t> duration_us;
  if (recording.frames > 0) {
    result["frames"] = recording.frames;
  } else {
    result["start_us"] = recording.start_us;
    duration_us = recording.last_us() - recording.start_us;
  }
  result.update(describe_extent(recording.sensor, duration_us, settings));
  if (!recording.choices.empty()) result["read_as"] = recording.choices;
  if (!recording.other_streams.empty()) result["other_streams"] = recording.other_streams;
  if (out.path.empty()) return result;
  out.write(event_npz_bytes(recording));
  result["path"] = out.path.string();
  return result;
}

std::optional<Json> describe_event_set(const fs::path& place, const EventSettings& settings) {
  const std::vector splits = find_all_events(place);
  if (splits.empty()) return std::nullopt;
  EventTotals all;
  CaveatTally caveats;
  Json by_split;
  for (const auto& [name, catalogue] : splits) {
    const std::vector<SampleEntry>& samples = catalogue.samples;
    EventTotals totals;
    totals.sensor =
        for_each_sample(catalogue, static_cast<int>(samples.size()), settings.reading, caveats,
                        [&](int sample, const Recording& recording, Window window) {
                          totals.add(samples[sample].label, recording, window);
                          all.add(samples[sample].label, recording, window);
                        });
    all.sensor = all.sensor.merged(totals.sensor);
    by_split[name] = totals.describe(catalogue.layout, settings);
  }
  caveats.warn_of(place.string());
  const Catalogue& first = splits[0].second;
  Json result = all.describe(first.layout, settings);
  if (first.heidelberg) {
    if (const auto names = first.heidelberg->class_names(); !names.empty()) {
      result["class_names"] = names;
    }
  }
  result["splits"] = by_split;
  return result;
}

}  // namespace neuristor
