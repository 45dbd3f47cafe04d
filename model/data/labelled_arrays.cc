#include "model/data/labelled_arrays.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/npz_archive.h"

namespace neuristor {
namespace {

std::vector<std::string> labels_in(const NpyArray& array) {
  const std::size_t samples = array.shape().empty() ? 0 : array.shape()[0];
  if (array.size() == 0 || samples == 0) throw Error("{}: holds no labels", array.name());
  if (array.is_structured()) throw Error("{}: has named fields, expected labels", array.name());
  const std::size_t width = array.size() / samples;
  std::vector<std::string> labels;
  std::vector<double> row(width);
  for (std::size_t sample = 0; sample < samples; ++sample) {
    if (width == 1) {
      labels.push_back(array.is_text() ? array.text_at(sample) : number_label(array.at(sample)));
      continue;
    }
    for (std::size_t at = 0; at < width; ++at) row[at] = array.at((sample * width) + at);
    const auto hot = std::ranges::find(row, 1);
    if (hot == row.end() || std::ranges::count(row, 0) + 1 != std::ssize(row)) {
      throw Error(
          "{}: row {} is neither one label nor one-hot; a label for each step needs "
          "data.kind=sequences",
          array.name(), sample);
    }
    labels.push_back(std::to_string(hot - row.begin()));
  }
  return labels;
}

class NamedArrays {
 public:
  explicit NamedArrays(const fs::path& path)
      : name_(path.string()),
        arrays_(parse_npz(read_file(path, kArrayLimitBytes), name_, kArrayLimitBytes)) {
    for (const auto& [key, bytes] : arrays_) unused_.push_back(key);
  }

  [[nodiscard]] LabelledSamples read() {
    std::optional<LabelledSamples> training = take_split("train");
    std::optional<LabelledSamples> test = take_split("test");
    if (!training) training = take_split("");
    if (!training && !test) {
      throw Error("{}: has the arrays {}; expected x and y, or x_train, y_train, x_test and y_test",
                  name_, short_list(unused_));
    }
    if (!unused_.empty()) {
      warn("{}: only the samples and their labels were read, and not {}", name_,
           short_list(unused_));
    }
    return join_splits(name_, std::move(training), std::move(test));
  }

  [[nodiscard]] bool is_recording() {
    const std::optional<NpyArray> samples = take(kSampleNames, "");
    if (samples && samples->shape().size() > 1) return false;
    return arrays_.size() == 1 || std::ranges::any_of(unused_, [](const std::string& key) {
             return is_one_of(lower_case(key), {"t", "ts", "time", "times", "timestamp",
                                                "timestamps", "p", "polarity", "frames", "events"});
           });
  }

 private:
  using Names = std::span<const char* const>;

  [[nodiscard]] std::optional<NpyArray> take(Names roles, std::string_view part) {
    const std::optional<std::string> key = take_array_name(unused_, roles, part);
    if (!key) return std::nullopt;
    return NpyArray(arrays_.at(*key), fmt::format("{}: {}", name_, *key));
  }

  [[nodiscard]] std::optional<LabelledSamples> take_split(std::string_view part) {
    const std::optional<NpyArray> samples = take(kSampleNames, part);
    const std::optional<NpyArray> labels = take(kLabelNames, part);
    if (!samples && !labels) return std::nullopt;
    if (!samples) throw Error("{}: has no samples beside it", labels->name());
    if (!labels) throw Error("{}: has no labels beside it", samples->name());
    LabelledSamples split{samples->name(), floats_of(*samples), labels_in(*labels)};
    if (split.array.values.empty() || samples->shape().empty() ||
        samples->shape()[0] != split.labels.size()) {
      throw Error("{}: has the shape {}, but there are {} labels", split.name, samples->shape(),
                  split.labels.size());
    }
    return split;
  }

  std::string name_;
  NpzArrays arrays_;
  std::vector<std::string> unused_;
};

}  // namespace

std::optional<std::string> take_array_name(std::vector<std::string>& names,
                                           std::span<const char* const> roles,
                                           std::string_view part) {
  for (const char* role : roles) {
    for (const std::string& key :
         {fmt::format("{}{}", role, part), fmt::format("{}_{}", role, part),
          fmt::format("{}_{}", part, role)}) {
      const auto found = std::ranges::find(names, key, lower_case);
      if (found == names.end()) continue;
      std::string name = *found;
      names.erase(found);
      return name;
    }
  }
  return std::nullopt;
}

std::string number_label(double value) {
  const auto narrow = static_cast<float>(value);
  const bool is_whole = value == std::floor(value);
  return !is_whole && narrow == value ? fmt::to_string(narrow) : fmt::to_string(value + 0.0);
}

LabelledSamples read_labelled_arrays(const fs::path& path) { return NamedArrays(path).read(); }

bool holds_labelled_arrays(const fs::path& path) { return !NamedArrays(path).is_recording(); }

}  // namespace neuristor
