#include "neuristor/network/chip.h"

#include "neuristor/network/calibration.h"

namespace neuristor {

int Chip::tile_count() const {
  int count = 0;
  for (const ChipLayer& layer : layers) count += static_cast<int>(layer.tiles.tiles.size());
  return count;
}

std::int64_t Chip::pulses() const {
  std::int64_t count = 0;
  for (const ChipLayer& layer : layers) count += layer.tiles.pulses;
  return count;
}

double Chip::column_gain(int layer) const {
  const double column_uA_per_unit =
      layers[layer].tiles.uS_per_weight * layers[layer].row_mV_per_input * 1e-3;
  return circuit.uA_per_unit(layer) / column_uA_per_unit;
}

Network Chip::analog_network() const {
  Network network{.circuit = circuit, .weights = {}};
  for (const ChipLayer& layer : layers) {
    network.weights.emplace_back(layer.tiles.transfer_uS() /
                                 static_cast<float>(layer.tiles.uS_per_weight));
  }
  return network;
}

Chip map_to_chip(const Network& network, const TileSettings& settings, const ImageSet& calibration,
                 int threads) {
  check_tile_settings(settings);
  Chip chip{.circuit = network.circuit, .layers = {}};
  for (const Eigen::MatrixXf& weights : network.weights) {
    chip.layers.push_back({.tiles = program_tiles(weights, settings),
                           .row_mV_per_input = chip.layers.empty() ? settings.read_mV : 1});
  }
  calibrate_converters(chip, calibration, threads);
  return chip;
}

}  // namespace neuristor
