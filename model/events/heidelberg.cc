#include "model/events/heidelberg.h"

#include <algorithm>
#include <utility>

#include "model/base/error.h"
#include "model/events/caveats.h"
#include "model/events/event_columns.h"
#include "model/events/label_files.h"

namespace neuristor {
namespace {

constexpr const char* kTimesPath = "spikes/times";
constexpr const char* kUnitsPath = "spikes/units";
constexpr const char* kLabelsPath = "labels";
constexpr const char* kKeysPath = "extra/keys";

}  // namespace

HeidelbergFile::HeidelbergFile(Hdf5File file) : file_(std::move(file)) {
  if (!file_.has(kTimesPath)) {
    throw Error("{}: has no {}; an HDF5 file of events needs the Heidelberg layout: {}, {} and {}",
                name(), kTimesPath, kTimesPath, kUnitsPath, kLabelsPath);
  }
  for (const double label : file_.numbers(kLabelsPath)) {
    if (!is_whole(label, 0, kMostLabel)) {
      throw Error("{}: sample {} has the label {}, expected a whole number from 0 to {}", name(),
                  labels_.size(), label, kMostLabel);
    }
    labels_.push_back(static_cast<int>(label));
  }
  for (const char* path : {kTimesPath, kUnitsPath}) {
    if (const std::size_t length = file_.length(path); length != labels_.size()) {
      throw Error("{}: has {} labels, but {} has {} samples", name(), labels_.size(), path, length);
    }
  }
  if (labels_.empty()) throw Error("{}: has no samples", name());
}

std::vector<std::string> HeidelbergFile::class_names() const {
  return file_.has(kKeysPath) ? file_.texts(kKeysPath) : std::vector<std::string>{};
}

void HeidelbergFile::for_each_recording(
    std::span<const int> rows, const ReadSettings& settings,
    const std::function<void(int, const Recording&)>& visit) const {
  const auto decode = [&](int row, std::span<const std::vector<double>> lists) {
    const std::vector<double>& times = lists[0];
    const std::vector<double>& units = lists[1];
    Recording recording{
        .name = fmt::format("{}: sample {}", name(), row), .format = "Heidelberg", .is_row = true};
    if (times.size() != units.size()) {
      throw Error("{}: has {} times, but {} units", recording.name, times.size(), units.size());
    }
    const auto values_of = [&](std::size_t index) {
      return EventValues{.x = units[index], .t = times[index]};
    };
    add_columns({times.size(), TimeUnit::kSeconds, values_of}, settings, recording);
    check_clock(recording, {}, 0);  // Spikes are often listed channel by channel.
    recording.start_us = std::min<std::int64_t>(recording.first_us(), 0);
    visit(row, recording);
  };
  file_.for_each_row({kTimesPath, kUnitsPath}, rows, decode);
}

}  // namespace neuristor
