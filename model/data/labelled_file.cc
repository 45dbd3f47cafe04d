#include "neuristor/data/labelled_file.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"
#include "neuristor/data/labelled_table.h"
#include "neuristor/data/npz_archive.h"

namespace neuristor {
namespace {

bool is_array_file(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return fs::is_regular_file(path) && !path.filename().string().starts_with("._") &&
         (extension == ".csv" || extension == ".tsv" || extension == ".npz");
}

std::vector<fs::path> split_files(const fs::path& folder, std::string_view split) {
  std::vector<fs::path> found;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    if (is_array_file(entry) &&
        lower_case(entry.path().stem().string()).find(split) != std::string::npos) {
      found.push_back(entry);
    }
  }
  std::ranges::sort(found);
  return found;
}

// Classes by number, or one-hot.
std::vector<std::string> labels_in(const NpyArray& array) {
  const std::size_t samples = array.shape().empty() ? 0 : array.shape()[0];
  const std::vector<float> values = floats_of(array).values;
  if (values.empty() || samples == 0) throw Error("{}: holds no labels", array.name());
  const std::size_t width = values.size() / samples;
  std::vector<std::string> labels;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const std::span<const float> row = std::span(values).subspan(sample * width, width);
    const auto hot = std::ranges::find(row, 1);
    if (width > 1 && (hot == row.end() || std::ranges::count(row, 0) + 1 != std::ssize(row))) {
      throw Error("{}: row {} is neither one label nor one-hot", array.name(), sample);
    }
    labels.push_back(width > 1 ? std::to_string(hot - row.begin()) : fmt::to_string(row[0]));
  }
  return labels;
}

class NpzSplits {
 public:
  explicit NpzSplits(const fs::path& path) : name_(path.string()) {
    for (auto& [key, bytes] :
         parse_npz(read_file(path, kArrayLimitBytes), name_, kArrayLimitBytes)) {
      arrays_[lower_case(key)] = std::move(bytes);
      keys_.push_back(key);
    }
  }

  [[nodiscard]] LabelledFile read() const {
    LabelledFile file{split("train"), split("test")};
    if (!file.training) file.training = split("");
    if (file.training || file.test) return file;
    throw Error("{}: has the arrays {}; expected x and y, or x_train, y_train, x_test and y_test",
                name_, fmt::join(keys_, ", "));
  }

 private:
  [[nodiscard]] std::optional<NpyArray> find(std::initializer_list<const char*> roles,
                                             std::string_view part) const {
    for (const char* role : roles) {
      for (const std::string& key : {part.empty() ? role : fmt::format("{}_{}", role, part),
                                     fmt::format("{}_{}", part, role)}) {
        if (arrays_.contains(key))
          return NpyArray(arrays_.at(key), fmt::format("{}: {}", name_, key));
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<LabelledArray> split(std::string_view part) const {
    const std::optional<NpyArray> samples = find({"x", "images", "inputs", "data", "arr_0"}, part);
    const std::optional<NpyArray> labels =
        find({"y", "labels", "targets", "target", "arr_1"}, part);
    if (!samples && !labels) return std::nullopt;
    if (!samples) throw Error("{}: has no samples beside it", labels->name());
    if (!labels) throw Error("{}: has no labels beside it", samples->name());
    LabelledArray array{samples->name(), floats_of(*samples), labels_in(*labels)};
    if (array.samples.values.empty() || samples->shape().empty() ||
        samples->shape()[0] != array.labels.size()) {
      throw Error("{}: has the shape {}, but there are {} labels", array.name, samples->shape(),
                  array.labels.size());
    }
    return array;
  }

  std::string name_;
  NpzArrays arrays_;
  std::vector<std::string> keys_;
};

LabelledFile read_one(const fs::path& path, const std::string& label_column) {
  if (lower_case(path.extension().string()) == ".npz") return NpzSplits(path).read();
  return {read_labelled_table(path, label_column), std::nullopt};
}

}  // namespace

bool holds_arrays(const fs::path& place) {
  return is_array_file(place) || !split_files(place, "train").empty() ||
         !split_files(place, "test").empty();
}

LabelledFile read_labelled(const fs::path& place, const std::string& label_column) {
  if (!fs::is_directory(place)) return read_one(place, label_column);
  const auto read_split_file = [&](std::string_view split) -> std::optional<LabelledArray> {
    const std::vector<fs::path> found = split_files(place, split);
    if (found.empty()) return std::nullopt;
    if (found.size() > 1) {
      throw Error("{} and {} are both named as the {} samples", found[0].string(),
                  found[1].string(), split);
    }
    LabelledFile file = read_one(found[0], label_column);
    return std::move(file.test && (split == "test" || !file.training) ? file.test : file.training);
  };
  if (!holds_arrays(place))
    throw Error("{}: has no npz or CSV file named for a split", place.string());
  return {read_split_file("train"), read_split_file("test")};
}

}  // namespace neuristor
