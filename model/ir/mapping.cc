#include "model/ir/mapping.h"

#include "model/crossbar/programming.h"
#include "model/backend/lanes/calibration.h"

namespace neuristor {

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

double MappedNetwork::column_gain(int layer) const {
  const double column_uA_per_unit =
      layers[layer].tiles.uS_per_weight * layers[layer].row_mV_per_input * 1e-3;
  return circuit.uA_per_unit(layer) / column_uA_per_unit;
}

Network MappedNetwork::analog_network() const {
  Network network{.circuit = circuit, .weights = Weights(layers.size()), .noise = noise};
  for (int layer = 0; layer < std::ssize(layers); ++layer)
    hold_weights(layers[layer].tiles, layer, network);
  return network;
}

void hold_weights(const TiledMatrix& tiles, int layer, Network& network) {
  const auto uS_per_weight = static_cast<float>(tiles.uS_per_weight);
  network.weights[layer] = tiles.transfer_uS / uS_per_weight;
  if (tiles.read_variance_uS2.size() == 0) return;
  network.read_variance.resize(network.weights.size());
  network.read_variance[layer] = tiles.read_variance_uS2 / uS_per_weight / uS_per_weight;
}

MappedNetwork map_to_chip(const Network& network, const TileSettings& settings, const Dataset& calibration,
                 int threads, std::uint64_t seed) {
  check_tile_settings(settings);
  MappedNetwork chip{.circuit = network.circuit,
            .layers = {},
            .noise = {seed, static_cast<std::uint64_t>(settings.chip)}};
  for (const Eigen::MatrixXf& weights : network.weights) {
    chip.layers.push_back(
        {.tiles = program_tiles(weights, settings, {seed, chip.layers.size()}, threads),
         .row_mV_per_input = chip.layers.empty() ? settings.read_mV : 1});
  }
  calibrate_converters(chip, calibration, threads);
  return chip;
}

}  // namespace neuristor
