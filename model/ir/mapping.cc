#include "model/ir/mapping.h"

#include <algorithm>

#include "model/crossbar/nonlinear_cells.h"
#include "model/crossbar/programming.h"
#include "model/crossbar/pulse_response.h"

namespace neuristor {
namespace {

// With every row of one sign of weight at its highest, and the others at 0.
double largest_block_uS(const TiledMatrix& tiles) {
  const Eigen::MatrixXf& transfer_uS = tiles.transfer_uS;
  float largest = 0;
  for (Eigen::Index first = 0; first < transfer_uS.cols(); first += tiles.size.rows) {
    const auto block = transfer_uS.middleCols(
        first, std::min<Eigen::Index>(tiles.size.rows, transfer_uS.cols() - first));
    largest = std::max({largest, block.cwiseMax(0).rowwise().sum().maxCoeff(),
                        -block.cwiseMin(0).rowwise().sum().minCoeff()});
  }
  return largest > 0 ? largest : 1;
}

TileSettings settings_for(const TileMatrix& matrix, const TileSettings& settings) {
  return matrix.is_centred ? centred(settings) : settings;
}

}  // namespace

int MappedNetwork::tile_count() const {
  int count = 0;
  for (const MappedLayer& layer : layers) count += static_cast<int>(layer.tiles.tiles.size());
  return count;
}

WriteReport MappedNetwork::writes() const {
  WriteReport total;
  for (const MappedLayer& layer : layers) total += layer.tiles.writes;
  return total;
}

HeldWeights MappedNetwork::held_weights() const {
  HeldWeights held{.noise = noise};
  for (const MappedLayer& layer : layers) held.add(layer.tiles, layer.row_mV_per_input);
  held.weights.insert(held.weights.end(), digital.begin(), digital.end());
  return held;
}

MappedNetwork map(const NetworkGraph& graph, const Weights& weights, const TileSettings& settings,
                  const Dataset& calibration, int threads, std::uint64_t seed) {
  refuse_if(graph.obstacles.mapping);
  check_tile_settings(settings);
  MappedNetwork chip{.noise = {seed, static_cast<std::uint64_t>(settings.chip)}};
  for (const TileMatrix& matrix : graph.matrices) {
    const std::size_t index = chip.layers.size();
    MappedLayer layer{
        .tiles = program_tiles(weights[index], settings_for(matrix, settings), {seed, index},
                               threads, matrix.weight_range),
        .row_mV_per_input = matrix.input_range ? settings.read_mV / *matrix.input_range : 1,
        .dac_range_mV = settings.read_mV};
    const double driven_mV = layer.tiles.bend_mV > 0
                                 ? bent(static_cast<float>(settings.read_mV), layer.tiles.bend(1))
                                 : settings.read_mV;
    layer.adc_range_uA = matrix.block_range > 0 ? matrix.block_range * layer.column_uA()
                                                : largest_block_uS(layer.tiles) * driven_mV * 1e-3;
    chip.layers.push_back(std::move(layer));
  }
  chip.digital.assign(weights.begin() + std::ssize(chip.layers), weights.end());
  if (graph.ranges == Ranges::kCalibrated) graph.kernel->calibrate(chip, calibration, threads);
  return chip;
}

TiledMatrix targets_of(const NetworkGraph& graph, const Weights& weights, std::size_t layer,
                       const TileSettings& settings, int threads, std::uint64_t seed) {
  const TileMatrix& matrix = graph.matrices[layer];
  return tile_targets(weights[layer], settings_for(matrix, settings), {seed, layer}, threads,
                      matrix.weight_range);
}

}  // namespace neuristor
