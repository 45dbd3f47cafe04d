#include "model/ir/mapping.h"

#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/reference_network.h"

namespace neuristor {
namespace {

struct OneSample : FrameSource {
  std::vector<float> values;

  explicit OneSample(const std::vector<float>& frames) : values(frames) {}
  [[nodiscard]] std::vector<float> frames(int /*sample*/, Shift /*shift*/) const override {
    return values;
  }
  [[nodiscard]] std::uint32_t checksum(std::span<const int> /*samples*/) const override {
    return 0;
  }
};

TEST(MappedNetwork, the_published_network_takes_fifteen_tiles) {
  EXPECT_EQ(
      chip_for(example_network({784, 100, 10}, 2), {}, example_images(1, 784, 1), 1).tile_count(),
      15);
}

TEST(MappedNetwork, converter_ranges_are_the_peaks_of_the_calibration_images) {
  const Network network = example_network({9, 13, 3}, 60);
  const Dataset images = example_images(11, 9, 3);
  const MappedNetwork chip = chip_for(network, {.read_mV = 200}, images, 2);

  const ExactWeights weights = widen(network.weights);
  double peak_mV = 0;
  double peak_product = 0;
  for (int image = 0; image < images.size(); ++image) {
    const Eigen::MatrixXd hidden =
        reference_voltages(network.circuit, weights, images.inputs(image))[0];
    peak_mV = std::max(peak_mV, hidden.cwiseAbs().maxCoeff());
    peak_product = std::max(peak_product, weights[1].lazyProduct(hidden).cwiseAbs().maxCoeff());
  }
  EXPECT_EQ(chip.layers[0].dac_range_mV, 200);
  EXPECT_NEAR(chip.layers[1].dac_range_mV / peak_mV, 1, 1e-4);
  const double uS_per_weight = 90 / weights[1].cwiseAbs().maxCoeff();
  EXPECT_NEAR(chip.layers[1].adc_range_uA / (peak_product * uS_per_weight / 1e3), 1, 1e-4);
}

TEST(MappedNetwork, the_first_converters_are_calibrated_on_every_frame) {
  Network network = example_network({1, 1}, 21);
  network.circuit.has_frames = true;
  const auto range_uA = [&](const std::vector<float>& frames) {
    Dataset sample = white_pixel();
    sample.source = std::make_shared<OneSample>(frames);
    sample.source_samples = {0};
    return chip_for(network, {.read_mV = 200}, sample, 1).layers[0].adc_range_uA;
  };
  // The only weight takes the whole 90 uS.
  EXPECT_NEAR(range_uA({0.1F, 0.2F, 0.5F}), 0.5 * 200 * 90 / 1e3, 1e-4);
  EXPECT_NEAR(range_uA({0.25F, 0.2F, 0.1F}), 0.25 * 200 * 90 / 1e3, 1e-4);
}

}  // namespace
}  // namespace neuristor
