#include "neuristor/events/event_arrays.h"

#include <array>
#include <cmath>
#include <functional>

#include "neuristor/base/error.h"
#include "neuristor/data/npy.h"
#include "neuristor/data/npy_array.h"
#include "neuristor/data/npz_archive.h"
#include "neuristor/events/event_settings.h"

namespace neuristor {
namespace {

struct Values {
  double x, y, p, t_us;
};

bool is_whole(double value, double lowest, double highest) {
  return value >= lowest && value <= highest && value == std::floor(value);
}

Recording gather(Recording recording, std::size_t count,
                 const std::function<Values(std::size_t)>& values_of) {
  constexpr double kLongestExact_us = 0x1p53;
  recording.make_room(count);
  for (std::size_t index = 0; index < count; ++index) {
    const auto [x, y, p, t_us] = values_of(index);
    if (!is_whole(x, 0, kMostSensorPixels - 1) || !is_whole(y, 0, kMostSensorPixels - 1) ||
        !is_whole(p, -1, 1) || !is_whole(std::round(t_us), -kLongestExact_us, kLongestExact_us)) {
      throw Error(
          "{}: event {} has x {}, y {}, p {}, t {} us; expected whole x and y from 0 to {}, p of "
          "-1, 0 or 1, and a finite time",
          recording.name, index, x, y, p, t_us, kMostSensorPixels - 1);
    }
    recording.events.push_back(
        {std::llround(t_us), static_cast<std::int16_t>(x), static_cast<std::int16_t>(y), p > 0});
  }
  recording.fit_sensor();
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

Recording from_frames(const NpyArray& counts, const std::string& name) {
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
  return recording;
}

}  // namespace

Recording parse_event_npy(std::string_view bytes, const std::string& name) {
  const NpyArray array(bytes, name);
  const Recording empty{.name = name, .format = "npy events"};
  if (array.is_structured()) {
    const std::array fields{array.field("x"), array.field("y"), array.field("p"), array.field("t")};
    return gather(empty, array.size(), [&](std::size_t index) {
      return Values{array.at(index, fields[0]), array.at(index, fields[1]),
                    array.at(index, fields[2]), array.at(index, fields[3])};
    });
  }
  if (array.size() > 0 && (array.shape().size() != 2 || array.shape()[1] != 4)) {
    throw wrong_shape(array, "the four columns x, y, p and t");
  }
  return gather(empty, array.size() / 4, [&](std::size_t index) {
    const std::size_t row = 4 * index;
    return Values{array.at(row), array.at(row + 1), array.at(row + 2), 1e3 * array.at(row + 3)};
  });
}

Recording parse_event_npz(std::string_view bytes, const std::string& name) {
  const NpzArrays arrays = parse_npz(bytes, name, kRecordingLimitBytes);
  const auto array_of = [&](const std::string& key) {
    if (!arrays.contains(key)) {
      throw Error("{}: has no array {}; expected t, x, y and p, or frames", name, key);
    }
    NpyArray array(arrays.at(key), fmt::format("{}:{}.npy", name, key));
    if (array.is_structured()) throw Error("{}: has fields, expected numbers", array.name());
    return array;
  };
  if (arrays.contains("frames")) return from_frames(array_of("frames"), name);
  const std::array columns{array_of("x"), array_of("y"), array_of("p"), array_of("t")};
  const std::size_t count = columns[0].size();
  for (const NpyArray& column : columns) {
    if (column.shape() != std::vector{count}) throw wrong_shape(column, fmt::format("({})", count));
  }
  return gather({.name = name, .format = "npz events"}, count, [&](std::size_t index) {
    return Values{columns[0].at(index), columns[1].at(index), columns[2].at(index),
                  columns[3].at(index)};
  });
}

std::string event_npz_bytes(const Recording& recording) {
  if (recording.frames > 0) {
    throw Error("{}: holds frames, so its events have no times to write", recording.name);
  }
  const auto column = [&]<typename Stored>(std::vector<Stored> values, auto member) {
    for (const Event& event : recording.events) values.push_back(event.*member);
    return npy_bytes(values);
  };
  return npz_bytes({{"t", column(std::vector<std::int64_t>(), &Event::t_us)},
                    {"x", column(std::vector<int>(), &Event::x)},
                    {"y", column(std::vector<int>(), &Event::y)},
                    {"p", column(std::vector<int>(), &Event::is_on)}});
}

}  // namespace neuristor
