// Labelled samples for a network: grey images in memory, or sequences of frames read on demand.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>
#include "model/data/spike_train.h"

namespace neuristor {

struct Shift {
  int down = 0;
  int right = 0;
};

// Samples that are too large to keep in memory. Safe to use from several threads.
class FrameSource {
 public:
  virtual ~FrameSource() = default;

  // [frame][channel][row][column], from 0 to 1.
  [[nodiscard]] virtual std::vector<float> frames(int sample, Shift shift) const = 0;
  // Empty unless the sample is a recording of events.
  [[nodiscard]] virtual std::optional<SpikeTrain> spikes(int /*sample*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual std::uint32_t checksum(std::span<const int> samples) const = 0;
};

inline constexpr int kNoLabel = -1;
using StepLabels = std::vector<std::int16_t>;

struct Dataset {
  int height = 0;
  int width = 0;
  std::vector<std::uint8_t> pixels;  // [image][row][column]
  std::vector<std::uint8_t> labels;
  int channels = 1;
  // With a source there are no pixels, and each image is one of the source's samples.
  std::shared_ptr<const FrameSource> source{};
  std::vector<int> source_samples{};
  bool was_trained_on = false;  // They were asked for as test samples, but are none.

  // Only sequences have these.
  std::vector<int> lengths{};             // Each sample's steps, which are its frames.
  std::vector<StepLabels> step_labels{};  // If it has them, its label is the commonest of them.
  bool streams = false;                   // Each step gets a class, and not each sample.

  // `usual` is the network's number, which holds unless the sample has its own.
  [[nodiscard]] int steps(int sample, int usual) const {
    return lengths.empty() ? usual : lengths[sample];
  }
  // The right answers, in the order of Answers::classes. Some may be kNoLabel.
  [[nodiscard]] std::vector<int> targets() const;
  [[nodiscard]] int highest_label() const;
  [[nodiscard]] int size() const { return static_cast<int>(labels.size()); }
  [[nodiscard]] int features() const { return channels * height * width; }

  // One image, or its frames one after another, as network inputs from 0 to 1. What a shift
  // uncovers is 0.
  [[nodiscard]] std::vector<float> inputs(int image, Shift shift = {}) const;

  [[nodiscard]] std::vector<std::vector<float>> batch(int first, int count) const;
  // The events of a recording. Of other samples, each input is taken as a count.
  [[nodiscard]] SpikeTrain spikes(int sample) const;

  [[nodiscard]] Dataset select(std::span<const int> images) const;

  // Drops all but the first `count` images, if there are more.
  void keep_first(int count);

  // Tells one set from another.
  [[nodiscard]] std::uint32_t checksum() const;
};

struct TrainingSplit {
  Dataset training;
  Dataset validation;
};

// Holds a random part out. It is the same part for every seed, so that runs can be compared.
[[nodiscard]] TrainingSplit hold_out(const Dataset& images, double validation_fraction);

}  // namespace neuristor
