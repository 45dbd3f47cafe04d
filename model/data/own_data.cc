#include "neuristor/data/own_data.h"

#include <fmt/ranges.h>

#include <Eigen/Core>
#include <map>
#include <numeric>
#include <set>
#include <sstream>

#include "neuristor/base/error.h"
#include "neuristor/base/random.h"
#include "neuristor/base/text.h"
#include "neuristor/data/array_samples.h"
#include "neuristor/data/labelled_file.h"

namespace neuristor {
namespace {

constexpr int kMostLabels = 256;
constexpr float kWhite = 255;

LabelledArray rows_of(const LabelledArray& all, std::span<const int> rows) {
  LabelledArray part{all.name, {all.samples.shape, {}}, {}};
  part.samples.shape[0] = rows.size();
  for (const std::size_t row : rows) {
    const auto values = std::span(all.samples.values).subspan(row * all.features(), all.features());
    part.samples.values.insert(part.samples.values.end(), values.begin(), values.end());
    part.labels.push_back(all.labels[row]);
  }
  return part;
}

LabelledFile read_splits(const DataSettings& settings) {
  LabelledFile file = read_labelled(locate_data(settings), settings.label_column);
  if (file.test) return file;
  const LabelledArray all = std::move(*file.training);
  const auto size = static_cast<int>(all.labels.size());
  const int held_out = std::max(1, static_cast<int>(std::lround(settings.test_fraction * size)));
  if (held_out >= size) return {std::nullopt, all};
  const std::vector<int> order = Random(0, Purpose::kTestSplit).permutation(size);
  return {rows_of(all, std::span(order).subspan(held_out)),
          rows_of(all, std::span(order).first(held_out))};
}

bool are_bytes(std::span<const float> values) {
  return std::ranges::all_of(values, [](float value) {
    return value >= 0 && value <= kWhite && value == std::floor(value);
  });
}

double to_five_digits(double value) { return std::stod(fmt::format("{:.5g}", value)); }

// The neurons have no bias, so measurements are centred. Pixels keep their black at 0.
void choose_scaling(const LabelledFile& file, DataSettings& settings) {
  if (!settings.scale.empty()) return;
  const LabelledArray& array = file.training ? *file.training : *file.test;
  constexpr std::size_t kFewestPixels = 256;
  const auto features = static_cast<Eigen::Index>(array.features());
  const auto samples =
      Eigen::ArrayXXf::Map(array.samples.values.data(), features, std::ssize(array.labels));
  const float largest = samples.abs().maxCoeff();
  if (largest <= 1) {
    settings.scale = {1};
  } else if (array.samples.shape.size() > 2 || array.features() >= kFewestPixels) {
    settings.scale = {
        are_bytes(array.samples.values) && largest > kWhite / 2 ? kWhite : to_five_digits(largest)};
  } else {
    settings.offset.clear();
    for (const auto& feature : samples.rowwise()) {
      const double mean = feature.cast<double>().mean();
      const double reach = (feature.cast<double>() - mean).abs().maxCoeff();
      settings.offset.push_back(mean);
      settings.scale.push_back(reach > 0 ? std::max(to_five_digits(reach), 1e-30) : 1);
    }
  }
}

std::vector<std::string> class_names(const DataSettings& settings) {
  std::vector<std::string> names;
  std::istringstream list(settings.classes);
  for (std::string name; std::getline(list, name, '|');) names.push_back(name);
  for (int number = 0; settings.classes.empty() && number < kMostLabels; ++number) {
    names.push_back(std::to_string(number));
  }
  return names;
}

// "Gear" beside "gear" is more often a slip than a class, but A and a may be two letters.
void refuse_lookalikes(const std::set<std::string>& labels, const std::string& file) {
  std::map<std::string, std::string> by_plain_form;
  for (const std::string& label : labels) {
    const auto [other, is_new] =
        by_plain_form.emplace(lower_case(label.substr(0, label.find_last_not_of('.') + 1)), label);
    if (is_new) continue;
    throw Error(
        "{}: has the labels {} and {}; spell them alike or, if they are two classes, list all in "
        "data.classes",
        file, other->second, label);
  }
}

void name_classes(DataSettings& settings, const LabelledFile& file) {
  const LabelledArray& first = file.training ? *file.training : *file.test;
  std::set<std::string> labels(first.labels.begin(), first.labels.end());
  labels.insert(file.test->labels.begin(), file.test->labels.end());
  if (labels.size() > kMostLabels) {
    throw Error("{}: has {} different labels; the limit is {}", first.name, labels.size(),
                kMostLabels);
  }
  const std::vector<std::string> known = class_names(settings);
  const auto is_known = [&](const std::string& label) {
    return std::ranges::count(known, label) > 0;
  };
  if (settings.classes.empty() && !std::ranges::all_of(labels, is_known)) {
    refuse_lookalikes(labels, first.name);
    settings.classes = fmt::to_string(fmt::join(labels, "|"));
  }
}

std::vector<std::uint8_t> classes_of(const LabelledArray& array, const DataSettings& settings) {
  const std::vector<std::string> names = class_names(settings);
  std::vector<std::uint8_t> classes;
  for (const std::string& label : array.labels) {
    const auto index = std::ranges::find(names, label) - names.begin();
    if (index >= std::min<std::ptrdiff_t>(std::ssize(names), kMostLabels)) {
      throw Error("{}: has the label {}, expected {}", array.name, label,
                  settings.classes.empty() ? fmt::format("a whole number below {}", kMostLabels)
                                           : fmt::format("one of: {}", fmt::join(names, ", ")));
    }
    classes.push_back(static_cast<std::uint8_t>(index));
  }
  return classes;
}

// A flat sample of many values is taken as a square picture, if it can be one.
ImageSet frame_of(const LabelledArray& array) {
  constexpr int kSmallestSide = 8;
  std::vector<std::size_t> shape = array.samples.shape;
  if (shape.size() > 3 && shape.back() == 1) shape.pop_back();
  const auto features = static_cast<int>(array.features());
  const auto side = static_cast<int>(std::lround(std::sqrt(features)));
  ImageSet frame{.height = 1, .width = features, .pixels = {}, .labels = {}};
  if (shape.size() > 2) {
    frame.height = static_cast<int>(shape.end()[-2]);
    frame.width = static_cast<int>(shape.back());
    frame.channels = features / frame.height / frame.width;
  } else if (side >= kSmallestSide && side * side == features) {
    frame.height = frame.width = side;
  }
  return frame;
}

ImageSet as_inputs(LabelledArray array, const DataSettings& settings) {
  ImageSet images = frame_of(array);
  images.labels = classes_of(array, settings);
  std::vector<float>& values = array.samples.values;
  if (settings.scale == std::vector<double>{kWhite} && settings.offset.empty() &&
      images.channels == 1 && are_bytes(values)) {
    images.pixels.assign(values.begin(), values.end());
    return images;
  }
  const std::size_t features = array.features();
  const auto of_feature = [&](const std::vector<double>& list, const char* key, std::size_t at) {
    if (list.size() > 1 && list.size() != features) {
      throw Error("{}: has {} inputs, but {} has {} values", array.name, features, key,
                  list.size());
    }
    return list.empty() ? 0 : list[at % list.size()];
  };
  for (std::size_t at = 0; at < values.size(); ++at) {
    values[at] = static_cast<float>((values[at] - of_feature(settings.offset, "data.offset", at)) /
                                    of_feature(settings.scale, "data.scale", at));
  }
  return samples_of(std::move(images), std::move(values));
}

}  // namespace

DataSize fit_to_own_data(DataSettings& settings) {
  const LabelledFile file = read_splits(settings);
  choose_scaling(file, settings);
  name_classes(settings, file);
  int classes = std::ranges::max(classes_of(*file.test, settings)) + 1;
  if (file.training)
    classes = std::max(classes, std::ranges::max(classes_of(*file.training, settings)) + 1);
  return {static_cast<int>(file.test->features()), classes};
}

ImageSet load_own_data(DataSettings settings, Split split) {
  LabelledFile file = read_splits(settings);
  choose_scaling(file, settings);
  if (split == Split::kTrain && !file.training) {
    throw Error("{}: holds only test samples", file.test->name);
  }
  return as_inputs(std::move(split == Split::kTrain ? *file.training : *file.test), settings);
}

ImageSet load_unlabelled(DataSettings settings) {
  FloatArray samples = read_floats(settings.input);
  if (samples.values.empty()) throw Error("{}: is empty", settings.input);
  if (samples.shape.size() < 2) samples.shape = {1, samples.values.size()};
  std::vector<std::string> labels(samples.shape[0], "0");
  LabelledFile file{std::nullopt,
                    LabelledArray{settings.input, std::move(samples), std::move(labels)}};
  choose_scaling(file, settings);
  settings.classes = "";
  ImageSet images = as_inputs(std::move(*file.test), settings);
  if (settings.samples > 0) images.keep_first(settings.samples);
  return images;
}

}  // namespace neuristor
