#include "model/data/input_scaling.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/array_samples.h"

namespace neuristor {
namespace {

constexpr float kWhite = 255;
constexpr double kSmallestScale = 1e-37;

bool are_bytes(std::span<const float> values) {
  return std::ranges::all_of(values, [](float value) {
    return value >= 0 && value <= kWhite && value == std::floor(value);
  });
}

double to_digits(double value, int digits) {
  return std::stod(fmt::format("{:.{}g}", value, digits));
}

// Features by samples, or by all the steps of sequences.
auto matrix_of(const LabelledSamples& samples) {
  return Eigen::ArrayXXf::Map(
      samples.array.values.data(), static_cast<Eigen::Index>(samples.features()),
      static_cast<Eigen::Index>(samples.array.values.size() / samples.features()));
}

// A flat sample of many values is taken as a square picture, if it can be one.
Dataset frame_of(const LabelledSamples& samples) {
  constexpr int kSmallestSide = 8;
  std::vector<std::size_t> shape = samples.array.shape;
  if (shape.size() > 3 && shape.back() == 1) shape.pop_back();
  const auto features = static_cast<int>(samples.features());
  const auto side = static_cast<int>(std::lround(std::sqrt(features)));
  Dataset frame{.height = 1, .width = features, .pixels = {}, .labels = {}};
  if (shape.size() > 2) {
    frame.height = static_cast<int>(shape.end()[-2]);
    frame.width = static_cast<int>(shape.back());
    frame.channels = features / frame.height / frame.width;
  } else if (side >= kSmallestSide && side * side == features) {
    frame.height = frame.width = side;
  }
  return frame;
}

bool are_pictures(const LabelledSamples& samples) {
  constexpr std::size_t kFewestPixels = 256;
  return samples.array.shape.size() > 2 ||
         (samples.features() >= kFewestPixels && matrix_of(samples).minCoeff() == 0);
}

// Pixels share a scale. The background, which is most of them, should draw no current.
void scale_pictures(const LabelledSamples& training, DataSettings& settings) {
  const auto values = matrix_of(training);
  const float largest = values.abs().maxCoeff();
  const bool is_light = 2 * (values > largest / 2).count() > values.size();
  if (is_light && settings.offset.empty()) {
    settings.offset = {to_digits(values.cast<double>().mean(), 5)};
  }
  const auto offset = static_cast<float>(settings.offset.size() == 1 ? settings.offset[0] : 0);
  const float reach = (values - offset).abs().maxCoeff();
  const float usual = are_bytes(training.array.values) && reach > 1 ? kWhite : 1;
  const bool is_usual = reach == 0 || (reach > usual / 2 && reach <= usual);
  settings.scale = {is_usual ? usual : std::max(to_digits(reach, 5), kSmallestScale)};
}

// The neurons have no bias, so each input is centred. Then each reaches as far as the DACs do.
void scale_measurements(const LabelledSamples& training, DataSettings& settings) {
  constexpr double kFloatResolution = 1e-5;
  const std::vector<double> given = settings.offset;
  std::vector<std::string> blurred;
  const auto values = matrix_of(training);
  for (Eigen::Index index = 0; index < values.rows(); ++index) {
    const Eigen::ArrayXd feature = values.row(index).cast<double>();
    const bool is_constant = (feature == feature[0]).all();
    const double mean = is_constant ? feature[0] : to_digits(feature.mean(), 9);
    if (given.empty()) settings.offset.push_back(mean);
    const double centre = given.empty() ? mean : given[index % given.size()];
    double reach = (feature - centre).abs().maxCoeff();
    if (!is_constant && reach < kFloatResolution * std::abs(mean)) {
      blurred.push_back(settings.input_columns.empty() ? fmt::format("#{}", index + 1)
                                                       : settings.input_columns.at(index));
    }
    // Nothing can be learnt about it, so it must not upset the network if it does change later.
    if (reach == 0) reach = values.abs().maxCoeff();
    settings.scale.push_back(std::clamp(to_digits(reach, 5), kSmallestScale, 1 / kSmallestScale));
  }
  if (blurred.empty()) return;
  warn(
      "{}: {} varies only past its fifth digit, and a float keeps seven; subtract the part that "
      "does not vary",
      training.name, short_list(blurred));
}

}  // namespace

void choose_scaling(const LabelledSamples& training, DataSettings& settings) {
  if (!settings.scale.empty()) return;
  if (!training.are_sequences()) {
    (are_pictures(training) ? scale_pictures : scale_measurements)(training, settings);
    return;
  }
  // Spikes and mel bands fit the DACs as they are, and their silence should stay 0.
  const float reach = matrix_of(training).abs().maxCoeff();
  if (reach > 0.5 && reach <= 1 && settings.offset.empty()) {
    settings.scale = {1};
  } else {
    scale_measurements(training, settings);
  }
}

void scale_as_pixels(const LabelledSamples& samples, DataSettings& settings) {
  if (!settings.scale.empty()) return;
  settings.scale = {samples.are_sequences() || matrix_of(samples).abs().maxCoeff() <= 1 ? 1
                                                                                        : kWhite};
}

Dataset as_inputs(LabelledSamples samples, std::vector<std::uint8_t> classes,
                  const DataSettings& settings) {
  Dataset images = frame_of(samples);
  images.labels = std::move(classes);
  std::vector<float>& values = samples.array.values;
  if (settings.scale == std::vector<double>{kWhite} && settings.offset.empty() &&
      images.channels == 1 && !samples.are_sequences() && are_bytes(values)) {
    images.pixels.assign(values.begin(), values.end());
    return images;
  }
  const std::size_t features = samples.features();
  const auto of_feature = [&](const std::vector<double>& list, const char* key, std::size_t at) {
    if (list.size() > 1 && list.size() != features) {
      throw Error("{}: has {} inputs, but {} has {} values", samples.name, features, key,
                  list.size());
    }
    return list.empty() ? 0 : list[at % list.size()];
  };
  for (std::size_t at = 0; at < values.size(); ++at) {
    values[at] = static_cast<float>((values[at] - of_feature(settings.offset, "data.offset", at)) /
                                    of_feature(settings.scale, "data.scale", at));
    if (std::isfinite(values[at])) continue;
    throw Error("{}: input {} of sample {} is too large for data.scale; check its unit",
                samples.name, at % features, at / features);
  }
  if (!samples.are_sequences()) return samples_of(std::move(images), std::move(values));
  for (int row = 0; row < samples.size(); ++row)
    images.lengths.push_back(static_cast<int>(samples.starts[row + 1] - samples.starts[row]));
  images.step_labels = std::move(samples.step_labels);
  return sequences_of(std::move(images), std::move(values));
}

void check_input_range(const Dataset& inputs, const std::string& name) {
  constexpr float kFar = 5;
  constexpr float kFlat = 0.01F;
  constexpr int kMostChecked = 1000;
  const int samples = std::min(inputs.size(), kMostChecked);
  Eigen::ArrayXXf values(inputs.features(), samples);
  for (int sample = 0; sample < samples; ++sample) {
    const std::vector<float> own = inputs.inputs(sample);
    const auto steps = Eigen::ArrayXXf::Map(own.data(), inputs.features(), inputs.steps(sample, 1));
    // A sequence is judged by how far each of its inputs reaches.
    values.col(sample) =
        inputs.lengths.empty() ? Eigen::ArrayXf(steps.col(0)) : steps.abs().rowwise().maxCoeff();
  }
  const Eigen::Index far = (values.abs() > kFar).colwise().any().count();
  const float spread = inputs.lengths.empty()
                           ? (values.rowwise().maxCoeff() - values.rowwise().minCoeff()).maxCoeff()
                           : values.maxCoeff();
  if (4 * far > samples) {
    warn(
        "{}: {} of {} samples reach more than {} times as far as the training samples did; check "
        "their units",
        name, far, samples, kFar);
  } else if (samples > 2 && spread > 0 && spread < kFlat) {
    warn("{}: the samples differ by under {:g}% of the training samples' range; check their units",
         name, 100 * kFlat);
  }
}

}  // namespace neuristor
