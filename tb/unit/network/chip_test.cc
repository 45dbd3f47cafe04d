#include "neuristor/network/chip.h"

#include "neuristor/support/examples.h"
#include "neuristor/support/expectations.h"
#include "neuristor/support/reference_network.h"

namespace neuristor {
namespace {

TEST(Chip, the_published_network_takes_fifteen_tiles) {
  EXPECT_EQ(map_to_chip(example_network({784, 100, 10}, 2), {}, example_images(1, 784, 1), 1)
                .tile_count(),
            15);
}

TEST(Chip, converter_ranges_are_the_peaks_of_the_calibration_images) {
  const Network network = example_network({9, 13, 3}, 60);
  const ImageSet images = example_images(11, 9, 3);
  const Chip chip = map_to_chip(network, {.read_mV = 200}, images, 2);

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

}  // namespace
}  // namespace neuristor
