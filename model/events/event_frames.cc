#include "model/events/event_frames.h"

#include <algorithm>

#include "model/base/checksum.h"

namespace neuristor {
namespace {

class EventFrames : public FrameSource {
 public:
  EventFrames(const EventSet& events, double full_count, double highest)
      : events_(events), full_count_(full_count), highest_(highest) {}

  [[nodiscard]] std::vector<float> frames(int sample, Shift shift) const override {
    const int width = events_.width();
    const int height = events_.height();
    if (height == 1) shift.down = 0;  // It would move a row of channels out of sight.
    const SpikeTrain train = events_.spikes(sample);
    std::vector<float> values(static_cast<std::size_t>(train.bins()) * events_.inputs());
    for (int bin = 0; bin < train.bins(); ++bin) {
      float* frame = &values[static_cast<std::size_t>(bin) * events_.inputs()];
      for (const auto [input, count] : train.at(bin)) {
        const int column = (input % width) + shift.right;
        const int row = (input / width % height) + shift.down;
        if (column < 0 || column >= width || row < 0 || row >= height) continue;
        frame[input + (shift.down * width) + shift.right] =
            static_cast<float>(std::min(highest_, count / full_count_));
      }
    }
    return values;
  }

  [[nodiscard]] std::uint32_t checksum(std::span<const int> samples) const override {
    return neuristor::checksum(std::as_bytes(std::span(&full_count_, 1)),
                               events_.select(samples).checksum());
  }

  [[nodiscard]] std::optional<SpikeTrain> spikes(int sample) const override {
    return events_.spikes(sample);
  }

 private:
  EventSet events_;
  double full_count_;
  double highest_;
};

}  // namespace

Dataset frames_of(const EventSet& events, double full_count, double highest) {
  Dataset images{.height = events.height(),
                 .width = events.width(),
                 .pixels = {},
                 .labels = {},
                 .channels = events.polarities(),
                 .source = std::make_shared<const EventFrames>(events, full_count, highest)};
  for (int sample = 0; sample < events.size(); ++sample) {
    images.labels.push_back(static_cast<std::uint8_t>(events.label(sample)));
    images.source_samples.push_back(sample);
  }
  return images;
}

}  // namespace neuristor
