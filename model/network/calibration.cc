#include "neuristor/network/calibration.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/network/classify.h"
#include "neuristor/network/simulator.h"

namespace neuristor {
namespace {

struct Peaks {
  float input = 0;
  float block_product = 0;  // Of the weights and the inputs, over one tile's rows.

  void merge(const Peaks& other) {
    input = std::max(input, other.input);
    block_product = std::max(block_product, other.block_product);
  }
};

float largest_magnitude(const LaneArray& array, int samples) {
  return Eigen::Map<const Eigen::ArrayXXf>(array.row().data(), kLanes, array.units())
      .topRows(samples)
      .abs()
      .maxCoeff();
}

Peaks peaks_of(const Eigen::MatrixXf& weights, const LaneArray& inputs, int samples) {
  Peaks peaks{.input = largest_magnitude(inputs, samples)};
  const auto outputs = static_cast<int>(weights.rows());
  LaneArray product(outputs);
  for (int first = 0; first < inputs.units(); first += kTileSize) {
    const MatrixView block{&weights(0, first), outputs,
                           std::min(kTileSize, inputs.units() - first)};
    multiply_lanes(block, inputs.row().subspan(static_cast<std::size_t>(first) * kLanes),
                   product.row());
    peaks.merge({.block_product = largest_magnitude(product, samples)});
  }
  return peaks;
}

// A converter that only ever meets zero may have any range.
double usable(double range) {
  if (!std::isfinite(range)) throw Error("the voltages overflowed; the weights are too large");
  return range > 0 ? range : 1;
}

}  // namespace

void calibrate_converters(Chip& chip, const ImageSet& images, int threads) {
  check_fit(chip.circuit, images);
  const Network network = chip.analog_network();
  const int layers = chip.circuit.layer_count();
  std::vector<std::vector<Peaks>> by_worker(threads, std::vector<Peaks>(layers));
  for_each_group(images, threads, ignore_progress, [&](const ImageGroup& group, int worker) {
    const auto samples = static_cast<int>(group.inputs.size());
    std::vector<Peaks>& peaks = by_worker[worker];
    Simulator simulator(network);
    simulator.start(group.inputs);
    for (int step = 0; simulator.step(); ++step) {
      if (chip.circuit.starts_frame(step)) {
        peaks[0].merge(peaks_of(network.weights[0], simulator.inputs(), samples));
      }
      for (int layer = 1; layer < layers; ++layer) {
        peaks[layer].merge(peaks_of(network.weights[layer], simulator.v_mV(layer - 1), samples));
      }
    }
  });
  for (int index = 0; index < layers; ++index) {
    Peaks peaks;
    for (const std::vector<Peaks>& found : by_worker) peaks.merge(found[index]);
    ChipLayer& layer = chip.layers[index];
    layer.dac_range_mV = layer.row_mV_per_input * (index == 0 ? 1 : usable(peaks.input));
    layer.adc_range_uA =
        usable(peaks.block_product) * chip.circuit.uA_per_unit(index) / chip.column_gain(index);
  }
}

}  // namespace neuristor
