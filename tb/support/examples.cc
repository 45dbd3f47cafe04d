#include "tb/support/examples.h"

#include "model/frontend/toml/toml_network.h"

#include <cmath>
#include <utility>

namespace neuristor {

Dataset example_images(int count, int features, int classes, std::uint64_t seed) {
  Random random = test_random(seed);
  const auto side = static_cast<int>(std::sqrt(features));
  const int height = side * side == features ? side : 1;
  Dataset images{.height = height, .width = features / height, .pixels = {}, .labels = {}};
  for (int image = 0; image < count; ++image) {
    const int label = random.integer(0, classes - 1);
    images.labels.push_back(static_cast<std::uint8_t>(label));
    for (int pixel = 0; pixel < features; ++pixel) {
      images.pixels.push_back(
          static_cast<std::uint8_t>(pixel == label ? 255 : random.integer(0, 150)));
    }
  }
  return images;
}

Network example_network(std::vector<int> layers, int steps, std::uint64_t seed,
                        const Convolutions& convolutions) {
  NetworkConfig circuit;
  circuit.convolutions = convolutions;
  circuit.layers = std::move(layers);
  circuit.steps = steps;
  circuit.step_us = 50;
  circuit.inject_every_steps = 7;
  circuit.input_uA = 20;
  circuit.coupling_mS = 0.1;
  return {circuit, initial_weights(circuit, seed)};
}

std::vector<Network> convolved_examples(int steps) {
  return {example_network({16, 2, 3}, steps, 1, {{3, 0}, {1}, {2}, Pooling::kMax}),
          example_network({64, 2, 3, 2}, steps, 2, {{3, 3, 0}, {1}, {2}, Pooling::kAverage}),
          example_network({49, 1, 4, 3}, steps, 3, {{5, 0}, {2}, {4}, Pooling::kMax}),
          example_network({9, 6, 1, 2}, steps, 4, {{1, 5, 0}, {1, 2}})};
}

Network pulsed_neuron(double alpha_uA) {
  NetworkConfig circuit;
  circuit.layers = {1, 1};
  circuit.input_uA = alpha_uA;
  circuit.inject_every_steps = circuit.steps;
  return {circuit, {Eigen::MatrixXf::Ones(1, 1)}};
}

NetworkGraph graph_of(const NetworkConfig& circuit) {
  Experiment experiment;
  experiment.circuit = circuit;
  return network_of(experiment);
}

MappedNetwork chip_for(const Network& network, const TileSettings& tiles,
                       const Dataset& calibration, int threads) {
  return map(graph_of(network.circuit), network.weights, tiles, calibration, threads);
}

CoreProgram program_for(const Network& network, const Dataset& calibration,
                        const WordLengths& formats, const ConverterSettings& converters) {
  return quantise(graph_of(network.circuit), chip_for(network, {}, calibration),
                  {formats, converters});
}

}  // namespace neuristor
