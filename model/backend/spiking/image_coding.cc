#include "model/backend/spiking/image_coding.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "model/base/random.h"
#include "model/data/image_folder.h"

namespace neuristor {
namespace {

std::vector<float> cropped(const Dataset& images, const std::vector<float>& whole, int margin) {
  std::vector<float> pixels;
  for (std::ptrdiff_t row = margin; row < images.height - margin; ++row) {
    const auto line = whole.begin() + (row * images.width);
    pixels.insert(pixels.end(), line + margin, line + images.width - margin);
  }
  return pixels;
}

class Coder {
 public:
  Coder(const SpikingNetwork& network, const Dataset& images, Split split, double cue = 1)
      : images_(std::make_shared<const Dataset>(images)),
        settings_(network.settings.coding),
        step_s_(network.circuit.step_us / 1e6),
        steps_(settings_.steps > 0 ? std::min(settings_.steps, network.circuit.steps)
                                   : network.circuit.steps),
        seed_(network.seed),
        split_(split),
        cue_(cue) {}

  Stimulus operator()(int sample, int round) const {
    Random random(seed_, StreamId::kCoding,
                  {static_cast<std::uint64_t>(split_), static_cast<std::uint64_t>(sample),
                   static_cast<std::uint64_t>(round)});
    const std::vector<float> whole = images_->inputs(sample);
    const std::vector<float> pixels = cropped(*images_, whole, settings_.crop_pixels);
    const double mean = std::accumulate(whole.begin(), whole.end(), 0.0) / images_->features();
    Stimulus stimulus{.spikes = {}, .wanted = {images_->labels[sample]}};
    std::vector<Spike>& spikes = stimulus.spikes;
    for (int input = 0; input < std::ssize(pixels); ++input) {
      add_poisson(spikes, input, settings_.background_hz, random);
      if (cue_ < 1 && random.uniform() >= cue_) continue;
      const float pixel = pixels[input];
      if (settings_.kind == Coding::kPoisson) {
        add_poisson(spikes, input, pixel * settings_.rate_hz, random);
      } else if (pixel > mean && settings_.kind == Coding::kLatency) {
        spikes.push_back({static_cast<int>(std::lround((1.0 - pixel) * (steps_ - 1))), input});
      } else if (pixel > mean) {
        for (int step = 0; step < steps_; ++step) spikes.push_back({step, input});
      }
    }
    std::ranges::sort(spikes);
    spikes.erase(std::ranges::unique(spikes).begin(), spikes.end());
    return stimulus;
  }

 private:
  // Each step has a spike with the probability rate x step, so the gaps are geometric.
  void add_poisson(std::vector<Spike>& spikes, int input, double rate_hz, Random& random) const {
    if (rate_hz == 0) return;
    const double log_silence = std::log1p(-rate_hz * step_s_);
    const auto gap = [&] { return std::floor(std::log1p(-random.uniform()) / log_silence); };
    double step = gap();
    while (step < steps_) {
      spikes.push_back({static_cast<int>(step), input});
      step += 1 + gap();
    }
  }

  std::shared_ptr<const Dataset> images_;
  CodingSettings settings_;
  double step_s_;
  int steps_;
  std::uint64_t seed_;
  Split split_;
  double cue_;
};

void check_coding(const SpikingNetwork& network, const Dataset& images) {
  const CodingSettings& coding = network.settings.coding;
  const int height = std::max(0, images.height - (2 * coding.crop_pixels));
  const int width = std::max(0, images.width - (2 * coding.crop_pixels));
  if (height * width == 0 || height * width != network.circuit.layers[0]) {
    throw Error(
        "network.layers starts with {} inputs, but after coding.crop_pixels the images have {} x "
        "{} = {} pixels",
        network.circuit.layers[0], height, width, height * width);
  }
  const double rate_hz = coding.kind == Coding::kPoisson ? coding.rate_hz : 0;
  if (std::max(rate_hz, coding.background_hz) * network.circuit.step_us > 1e6) {
    throw Error("coding.rate_hz and coding.background_hz may be at most one spike a step, {:g} Hz",
                1e6 / network.circuit.step_us);
  }
  constexpr std::int64_t kMostSpikes = 1 << 26;
  if (std::int64_t{height} * width * network.circuit.steps > kMostSpikes) {
    throw Error("a sample would be {} steps of {} inputs, and the limit is {} in all",
                network.circuit.steps, height * width, kMostSpikes);
  }
  if (images.size() == 0) throw Error("the data has no images");
  if (const int label = std::ranges::max(images.labels); label >= network.circuit.classes()) {
    throw Error("network.layers ends with {} outputs, but the data has the label {}",
                network.circuit.classes(), label);
  }
}

}  // namespace

Task image_task(const SpikingNetwork& network, const Dataset& training, const Dataset& test) {
  check_coding(network, training);
  check_coding(network, test);
  const int margin = network.settings.coding.crop_pixels;
  const int classes =
      std::max(std::ranges::max(training.labels), std::ranges::max(test.labels)) + 1;
  Eigen::MatrixXd patterns = Eigen::MatrixXd::Zero(network.circuit.layers[0], classes);
  std::vector<int> counts(classes);
  for (int image = 0; image < training.size(); ++image) {
    const int label = training.labels[image];
    const std::vector<float> pixels = cropped(training, training.inputs(image), margin);
    const auto values = Eigen::VectorXf::Map(pixels.data(), patterns.rows()).cast<double>();
    patterns.col(label) += (values - patterns.col(label)) / ++counts[label];
  }
  const double cue = network.settings.coding.cue;
  return {.training = {training.size(), Coder(network, training, Split::kTrain)},
          .test = {test.size(), Coder(network, test, Split::kTest)},
          .classes = classes,
          .test_checksum = test.checksum(),
          .cued_test = {cue < 1 ? test.size() : 0, Coder(network, test, Split::kTest, cue)},
          .width = training.width - (2 * margin),
          .patterns = patterns};
}

}  // namespace neuristor
