#include "model/backend/lanes/calibration.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/backend/lanes/simulator.h"
#include "model/base/error.h"
#include "model/base/parallel.h"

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

// The DACs' codes are made before any pooling, from `sources`.
Peaks peaks_of(const Eigen::MatrixXf& weights, LayerProduct& layer, const LaneArray& sources,
               std::span<const float> driven, int tile_rows, int samples) {
  Peaks peaks{.input = largest_magnitude(sources, samples)};
  const LayerShape& shape = layer.shape();
  LaneArray product(shape.columns);
  for (int position = 0; position < shape.positions(); ++position) {
    const std::span<const float> rows = layer.rows_at(position, driven);
    for (int first = 0; first < shape.rows(); first += tile_rows) {
      const MatrixView block{&weights(0, first), shape.columns,
                             std::min(tile_rows, shape.rows() - first)};
      multiply_lanes(block, rows.subspan(static_cast<std::size_t>(first) * kLanes), product.row());
      peaks.merge({.block_product = largest_magnitude(product, samples)});
    }
  }
  return peaks;
}

// A converter that only ever meets zero may have any range.
double usable(double range) {
  if (!std::isfinite(range)) throw Error("the voltages overflowed; the weights are too large");
  return range > 0 ? range : 1;
}

}  // namespace

void calibrate_converters(const NetworkConfig& circuit, MappedNetwork& chip, const Dataset& images,
                          int threads) {
  check_fit(circuit, images);
  const Network network = network_holding(circuit, chip.held_weights());
  const int layers = circuit.layer_count();
  std::vector<std::vector<Peaks>> by_worker(threads, std::vector<Peaks>(layers));
  parallel_for(parts_of(images.size(), kLanes), threads, [&](int batch, int worker) {
    const int samples = std::min(kLanes, images.size() - (batch * kLanes));
    std::vector<Peaks>& peaks = by_worker[worker];
    Simulator simulator(network);
    simulator.start(images.batch(batch * kLanes, samples));
    const std::vector<LayerShape> shapes = circuit.layer_shapes();
    std::vector<LayerProduct> products(shapes.begin(), shapes.end());
    for (int step = 0; simulator.step(); ++step) {
      for (int layer = circuit.starts_frame(step) ? 0 : 1; layer < layers; ++layer) {
        peaks[layer].merge(peaks_of(network.weights[layer], products[layer],
                                    layer == 0 ? simulator.inputs() : simulator.v_mV(layer - 1),
                                    simulator.driven(layer), chip.layers[layer].tiles.size.rows,
                                    samples));
      }
    }
  });
  for (int index = 0; index < layers; ++index) {
    Peaks peaks;
    for (const std::vector<Peaks>& found : by_worker) peaks.merge(found[index]);
    MappedLayer& layer = chip.layers[index];
    layer.dac_range_mV = layer.row_mV_per_input * (index == 0 ? 1 : usable(peaks.input));
    layer.adc_range_uA = usable(peaks.block_product) * circuit.uA_per_unit(index) /
                         circuit.column_gain(index, layer.column_uA());
  }
}

}  // namespace neuristor
