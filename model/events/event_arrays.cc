#include "model/events/event_arrays.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/npy.h"
#include "model/data/npy_array.h"
#include "model/data/npz_archive.h"
#include "model/events/caveats.h"
#include "model/events/event_columns.h"

namespace neuristor {
namespace {

using Names = std::vector<std::string>;
enum Role : std::uint8_t { kX, kY, kP, kT };

// In order of preference.
Names spellings_of(Role role) {
  const std::array<Names, 4> spellings{{{"x", "xs", "unit", "units", "channel"},
                                        {"y", "ys"},
                                        {"p", "on", "polarity", "polarities", "pol", "ps"},
                                        {"t", "timestamp", "timestamps", "ts", "time", "times"}}};
  return spellings[role];
}

// Which of a file's fields or arrays has each role. A row of channels needs no y and no p, but then
// nothing may be left over, which could be one of them by a name that is not known here.
std::array<std::string, 4> assign_roles(const Names& names, std::string_view what,
                                        const std::string& file) {
  std::array<std::string, 4> found;
  for (const Role role : {kX, kY, kP, kT}) {
    for (const std::string& spelling : spellings_of(role)) {
      const auto name = std::ranges::find(names, spelling, lower_case);
      if (found[role].empty() && name != names.end()) found[role] = *name;
    }
  }
  const auto unused = std::ranges::count(found, "");
  const bool is_row = found[kY].empty() && std::ssize(names) + unused == std::ssize(found);
  for (const Role role : {kX, kY, kP, kT}) {
    if (!found[role].empty() || (is_row && (role == kY || role == kP))) continue;
    throw Error("{}: has no {} {}, only [{}]; expected t, x, y and p, or t and x alone", file, what,
                spellings_of(role)[0], fmt::join(names, ", "));
  }
  return found;
}

Recording gather(Recording recording, const EventColumns& columns, const ReadSettings& settings) {
  add_columns(columns, settings, recording);
  constexpr std::size_t kMostRestarts = 3;
  check_clock(recording, {}, kMostRestarts);
  // So late a start shows a cut from a longer recording, which does not say where its window began.
  constexpr std::int64_t kLate_us = 1'000'000;
  const std::int64_t first_us = recording.first_us();
  if (first_us < 0 || first_us > kLate_us) recording.start_us = first_us;
  return recording;
}

Error wrong_shape(const NpyArray& array, std::string_view expected) {
  return Error("{}: has the shape ({}), expected {}", array.name(), fmt::join(array.shape(), ", "),
               expected);
}

Recording from_frames(const NpyArray& counts, const std::string& name,
                      const ReadSettings& settings) {
  const std::vector<std::size_t>& shape = counts.shape();
  if (shape.size() != 4 || shape[1] != 2 || counts.size() == 0 ||
      std::max(shape[2], shape[3]) > kMostSensorPixels) {
    throw wrong_shape(counts, fmt::format("(frames, 2, height, width), up to {} pixels a side",
                                          kMostSensorPixels));
  }
  const std::size_t height = shape[2];
  const std::size_t width = shape[3];
  std::size_t total = 0;
  for (std::size_t index = 0; index < counts.size(); ++index) {
    if (!is_whole(counts.at(index), 0, kMostEvents)) {
      throw Error("{}: element {} is {}, expected a count of events", counts.name(), index,
                  counts.at(index));
    }
    total += static_cast<std::size_t>(counts.at(index));
  }
  Recording recording{.name = name,
                      .format = "npz frames",
                      .sensor = {static_cast<int>(width), static_cast<int>(height)},
                      .frames = static_cast<int>(shape[0])};
  recording.make_room(total);
  for (std::size_t index = 0; index < counts.size(); ++index) {
    const auto count = static_cast<std::size_t>(counts.at(index));
    if (count == 0) continue;
    const std::size_t plane = index / width / height;
    recording.events.insert(recording.events.end(), count,
                            {.t_us = static_cast<std::int64_t>(plane / 2),
                             .x = static_cast<std::int16_t>(index % width),
                             .y = static_cast<std::int16_t>(index / width % height),
                             .is_on = plane % 2 == 1});
  }
  recording.fit_sensor(settings);
  return recording;
}

Recording from_fields(const NpyArray& array, Recording recording, const ReadSettings& settings) {
  Names names;
  for (const NpyField& field : array.fields()) {
    if (!field.name.empty()) names.push_back(field.name);  // Padding has no name.
  }
  const std::array roles = assign_roles(names, "field", array.name());
  std::array<const NpyField*, 4> fields{};
  std::ranges::transform(roles, fields.begin(), [&](const std::string& name) {
    return name.empty() ? nullptr : &array.field(name);
  });
  recording.is_row = roles[kY].empty();
  const auto values_of = [&](std::size_t index) {
    const auto value = [&](Role role, double if_absent) {
      return fields[role] != nullptr ? array.at(index, *fields[role]) : if_absent;
    };
    return EventValues{value(kX, 0), value(kY, 0), value(kP, 1), value(kT, 0)};
  };
  return gather(std::move(recording), {.count = array.size(), .values_of = values_of}, settings);
}

// What event_npz_bytes adds for a row, whose y of 0 would else be taken for a camera's top row.
constexpr const char* kRowLengthKey = "row_channels";

class EventNpz {
 public:
  EventNpz(std::string_view bytes, const std::string& name)
      : name_(name), arrays_(parse_npz(bytes, name, kRecordingLimitBytes)) {}

  [[nodiscard]] Recording read(const ReadSettings& settings) const {
    if (arrays_.contains("frames")) return from_frames(numbers("frames"), name_, settings);
    const Recording empty{.name = name_, .format = "npz events"};
    if (arrays_.size() == 1) {
      const NpyArray only = array(arrays_.begin()->first);
      if (only.is_structured()) return from_fields(only, empty, settings);
    }
    return from_columns(empty, settings);
  }

 private:
  [[nodiscard]] NpyArray array(const std::string& key) const {
    return {arrays_.at(key), fmt::format("{}:{}.npy", name_, key)};
  }

  [[nodiscard]] NpyArray numbers(const std::string& key) const {
    NpyArray plain = array(key);
    if (plain.is_structured()) throw Error("{}: has fields, expected numbers", plain.name());
    return plain;
  }

  [[nodiscard]] Sensor stated_row() const {
    const NpyArray length = numbers(kRowLengthKey);
    if (length.size() != 1 || !is_whole(length.at(0), 1, kMostSensorPixels)) {
      throw Error("{}: expected one number from 1 to {}", length.name(), kMostSensorPixels);
    }
    return {static_cast<int>(length.at(0)), 1, 1};
  }

  [[nodiscard]] Recording from_columns(Recording recording, const ReadSettings& settings) const {
    Names names;
    for (const auto& [key, bytes] : arrays_) names.push_back(key);
    const std::array roles = assign_roles(names, "array", name_);
    const std::size_t count = numbers(roles[kX]).size();
    std::array<std::optional<NpyArray>, 4> columns;
    for (const Role role : {kX, kY, kP, kT}) {
      if (roles[role].empty()) continue;
      const NpyArray& column = columns[role].emplace(numbers(roles[role]));
      if (column.shape() != std::vector{count})
        throw wrong_shape(column, fmt::format("({})", count));
    }
    recording.is_row = roles[kY].empty();
    if (arrays_.contains(kRowLengthKey)) recording.sensor = stated_row();
    const auto values_of = [&](std::size_t index) {
      const auto value = [&](Role role, double if_absent) {
        const std::optional<NpyArray>& column = columns[role];
        return column ? column->at(index) : if_absent;
      };
      return EventValues{value(kX, 0), value(kY, 0), value(kP, 1), value(kT, 0)};
    };
    return gather(std::move(recording), {.count = count, .values_of = values_of}, settings);
  }

  const std::string& name_;
  NpzArrays arrays_;
};

}  // namespace

Recording parse_event_npy(std::string_view bytes, const std::string& name,
                          const ReadSettings& settings) {
  const NpyArray array(bytes, name);
  const Recording empty{.name = name, .format = "npy events"};
  if (array.is_structured()) return from_fields(array, empty, settings);
  if (array.size() > 0 && (array.shape().size() != 2 || array.shape()[1] != 4)) {
    throw wrong_shape(array, "the four columns x, y, p and t");
  }
  const auto values_of = [&](std::size_t index) {
    const std::size_t row = 4 * index;
    return EventValues{array.at(row), array.at(row + 1), array.at(row + 2), array.at(row + 3)};
  };
  return gather(empty, {array.size() / 4, TimeUnit::kMilliseconds, values_of}, settings);
}

Recording parse_event_npz(std::string_view bytes, const std::string& name,
                          const ReadSettings& settings) {
  return EventNpz(bytes, name).read(settings);
}

std::string event_npz_bytes(const Recording& recording) {
  if (recording.frames > 0) {
    throw Error("{}: holds frames, so its events have no times to write", recording.name);
  }
  const auto column = [&]<typename Stored>(std::vector<Stored> values, auto member) {
    for (const Event& event : recording.events) values.push_back(event.*member);
    return npy_bytes(values);
  };
  NpzArrays arrays{{"t", column(std::vector<std::int64_t>(), &Event::t_us)},
                   {"x", column(std::vector<int>(), &Event::x)},
                   {"y", column(std::vector<int>(), &Event::y)},
                   {"p", column(std::vector<int>(), &Event::is_on)}};
  if (recording.sensor.height == 1) arrays[kRowLengthKey] = npy_bytes(recording.sensor.width);
  return npz_bytes(arrays);
}

}  // namespace neuristor
