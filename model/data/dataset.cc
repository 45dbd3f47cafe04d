#include "model/data/dataset.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "model/base/checksum.h"
#include "model/base/random.h"

namespace neuristor {

namespace {

constexpr auto kPixelValues = [] {
  std::array<float, 256> values{};
  for (std::size_t pixel = 0; pixel < values.size(); ++pixel)
    values[pixel] = static_cast<float>(pixel) / 255;
  return values;
}();

}  // namespace

std::vector<float> Dataset::inputs(int image, Shift shift) const {
  if (source) return source->frames(source_samples[image], shift);
  const std::uint8_t* first = pixels.data() + (static_cast<std::size_t>(image) * features());
  std::vector<float> values(features());
  const int left = std::max(0, shift.right);
  const int shown = width - std::abs(shift.right);
  for (int row = std::max(0, shift.down); shown > 0 && row < height + std::min(0, shift.down);
       ++row) {
    const std::uint8_t* line = &first[((row - shift.down) * width) + left - shift.right];
    std::transform(line, line + shown, &values[(row * width) + left],
                   [](std::uint8_t pixel) { return kPixelValues[pixel]; });
  }
  return values;
}

std::vector<std::vector<float>> Dataset::batch(int first, int count) const {
  std::vector<std::vector<float>> samples(count);
  for (std::vector<float>& sample : samples) sample = inputs(first++);
  return samples;
}

SpikeTrain Dataset::spikes(int sample) const {
  if (auto recorded = source ? source->spikes(source_samples[sample]) : std::nullopt)
    return std::move(*recorded);
  const std::vector<float> values = inputs(sample);
  SpikeTrain train;
  for (std::span rest(values); !rest.empty(); rest = rest.subspan(features())) {
    std::vector<SpikeCount> counts;
    for (int input = 0; input < features(); ++input) {
      if (rest[input] != 0) counts.push_back({input, static_cast<int>(rest[input])});
    }
    train.add_bin(counts);
  }
  return train;
}

Dataset Dataset::select(std::span<const int> images) const {
  Dataset chosen{.height = height,
                 .width = width,
                 .pixels = {},
                 .labels = {},
                 .channels = channels,
                 .source = source,
                 .was_trained_on = was_trained_on,
                 .streams = streams};
  if (!source) chosen.pixels.reserve(images.size() * features());
  for (const std::ptrdiff_t image : images) {
    chosen.labels.push_back(labels[image]);
    if (!lengths.empty()) chosen.lengths.push_back(lengths[image]);
    if (!step_labels.empty()) chosen.step_labels.push_back(step_labels[image]);
    if (source) {
      chosen.source_samples.push_back(source_samples[image]);
    } else {
      const auto first = pixels.begin() + (image * features());
      chosen.pixels.insert(chosen.pixels.end(), first, first + features());
    }
  }
  return chosen;
}

void Dataset::keep_first(int count) {
  labels.resize(std::min(count, size()));
  if (!lengths.empty()) lengths.resize(labels.size());
  if (!step_labels.empty()) step_labels.resize(labels.size());
  if (source) {
    source_samples.resize(labels.size());
  } else {
    pixels.resize(labels.size() * features());
  }
}

std::vector<int> Dataset::targets() const {
  if (!streams) return {labels.begin(), labels.end()};
  std::vector<int> all;
  for (int sample = 0; sample < size(); ++sample) {
    if (step_labels.empty()) {
      all.insert(all.end(), lengths[sample], labels[sample]);
    } else {
      all.insert(all.end(), step_labels[sample].begin(), step_labels[sample].end());
    }
  }
  return all;
}

int Dataset::highest_label() const {
  int highest = std::ranges::max(labels);
  for (const StepLabels& own : step_labels) highest = std::max<int>(highest, std::ranges::max(own));
  return highest;
}

std::uint32_t Dataset::checksum() const {
  if (source) return source->checksum(source_samples);
  return neuristor::checksum(std::as_bytes(std::span(labels)),
                             neuristor::checksum(std::as_bytes(std::span(pixels))));
}

TrainingSplit hold_out(const Dataset& images, double validation_fraction) {
  const std::vector<int> order = Random(0, StreamId::kValidationSplit).permutation(images.size());
  const auto held_out = static_cast<std::size_t>(validation_fraction * images.size());
  return {.training = images.select(std::span(order).subspan(held_out)),
          .validation = images.select(std::span(order).first(held_out))};
}

}  // namespace neuristor
