#include "model/data/array_samples.h"

#include <algorithm>
#include <numeric>

#include "model/base/checksum.h"

namespace neuristor {
namespace {

class FloatSamples : public FrameSource {
 public:
  FloatSamples(Dataset like, std::vector<float> values)
      : like_(std::move(like)), values_(std::move(values)) {}

  // A single row is a list of features, and no picture to move.
  [[nodiscard]] std::vector<float> frames(int sample, Shift shift) const override {
    const std::span<const float> own = of(sample);
    if (like_.height == 1) return {own.begin(), own.end()};
    std::vector<float> moved(own.size());
    for (std::ptrdiff_t at = 0; at < std::ssize(own); ++at) {
      const std::ptrdiff_t column = (at % like_.width) + shift.right;
      const std::ptrdiff_t row = (at / like_.width % like_.height) + shift.down;
      if (column < 0 || column >= like_.width || row < 0 || row >= like_.height) continue;
      moved[at + (std::ptrdiff_t{shift.down} * like_.width) + shift.right] = own[at];
    }
    return moved;
  }

  [[nodiscard]] std::uint32_t checksum(std::span<const int> samples) const override {
    std::uint32_t sum = 0;
    for (const int sample : samples) {
      sum = neuristor::checksum(std::as_bytes(of(sample)), sum);
      sum = neuristor::checksum(std::as_bytes(std::span(&like_.labels[sample], 1)), sum);
    }
    return sum;
  }

 private:
  [[nodiscard]] std::span<const float> of(std::size_t sample) const {
    const std::size_t size = values_.size() / like_.size();
    return std::span(values_).subspan(sample * size, size);
  }

  Dataset like_;
  std::vector<float> values_;
};

class SequenceSamples : public FrameSource {
 public:
  SequenceSamples(Dataset like, std::vector<float> values)
      : like_(std::move(like)), values_(std::move(values)) {
    for (const std::size_t steps : like_.lengths)
      starts_.push_back(starts_.back() + (steps * like_.features()));
  }

  [[nodiscard]] std::vector<float> frames(int sample, Shift /*shift*/) const override {
    return {of(sample).begin(), of(sample).end()};
  }

  [[nodiscard]] std::uint32_t checksum(std::span<const int> samples) const override {
    std::uint32_t sum = 0;
    for (const int sample : samples) {
      sum = neuristor::checksum(std::as_bytes(of(sample)), sum);
      sum = neuristor::checksum(
          like_.step_labels.empty()
              ? std::as_bytes(std::span<const std::uint8_t>(&like_.labels[sample], 1))
              : std::as_bytes(std::span(like_.step_labels[sample])),
          sum);
    }
    return sum;
  }

 private:
  [[nodiscard]] std::span<const float> of(std::size_t sample) const {
    return std::span(values_).subspan(starts_[sample], starts_[sample + 1] - starts_[sample]);
  }

  Dataset like_;
  std::vector<float> values_;
  std::vector<std::size_t> starts_{0};
};

class HeldSamples : public FrameSource {
 public:
  HeldSamples(Dataset images, int frames, int every)
      : images_(std::move(images)), frames_(frames), every_(every) {}

  [[nodiscard]] std::vector<float> frames(int sample, Shift shift) const override {
    const std::vector<float> own = images_.inputs(sample, shift);
    const std::size_t size = images_.features();
    std::vector<float> all(frames_ * size);
    for (int frame = 0; frame < frames_; frame += every_) {
      std::copy_n(&own[std::min(frame / every_ * size, own.size() - size)], size,
                  &all[frame * size]);
    }
    return all;
  }

  [[nodiscard]] std::uint32_t checksum(std::span<const int> samples) const override {
    return images_.select(samples).checksum();
  }

 private:
  Dataset images_;
  int frames_;
  int every_;
};

Dataset drawn_from(std::shared_ptr<const FrameSource> source, Dataset like) {
  like.pixels = {};
  like.source = std::move(source);
  like.source_samples.resize(like.size());
  std::iota(like.source_samples.begin(), like.source_samples.end(), 0);
  return like;
}

}  // namespace

Dataset samples_of(Dataset like, std::vector<float> values) {
  auto source = std::make_shared<const FloatSamples>(like, std::move(values));
  return drawn_from(std::move(source), std::move(like));
}

Dataset sequences_of(Dataset like, std::vector<float> values) {
  auto source = std::make_shared<const SequenceSamples>(like, std::move(values));
  return drawn_from(std::move(source), std::move(like));
}

Dataset held_for(const Dataset& images, int frames, int every) {
  return drawn_from(std::make_shared<const HeldSamples>(images, frames, every), images);
}

}  // namespace neuristor
