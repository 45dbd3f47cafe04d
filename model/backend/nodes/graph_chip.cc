#include "model/backend/nodes/graph_chip.h"

#include "model/crossbar/programming.h"

namespace neuristor {
namespace {

// The most that a node gives for inputs up to `input`. Integrators are taken as steady.
struct OutputBound {
  const Weights& weights;
  double input;

  double operator()(const Wire& /*wire*/) const { return input; }
  double operator()(const Delay& /*delay*/) const { return input; }
  double operator()(const Comparator& /*comparator*/) const { return 1; }
  double operator()(const Gain& gain) const { return input * gain.factor.abs().maxCoeff(); }
  double operator()(const Pool& pool) const { return input * pool.weight * pool.windows.rows; }
  double operator()(const Synapses& synapses) const {
    return (input * weights[synapses.matrix].cwiseAbs().rowwise().sum().maxCoeff()) +
           synapses.bias.abs().maxCoeff();
  }
  double operator()(const NeuronModel& model) const {
    const auto largest = [](const Eigen::ArrayXd& values, double absent) {
      return values.size() > 0 ? values.isInf().select(1, values.abs()).maxCoeff() : absent;
    };
    if (model.spikes()) return 1;
    return (input * largest(model.r, 1) * largest(model.w_in, 1)) + largest(model.v_leak, 0);
  }
};

// With every row of one sign of weight at its highest, and the others at 0.
double largest_block_uS(const Eigen::MatrixXf& transfer_uS) {
  float largest = 0;
  for (Eigen::Index first = 0; first < transfer_uS.cols(); first += kTileSize) {
    const auto block = transfer_uS.middleCols(
        first, std::min<Eigen::Index>(kTileSize, transfer_uS.cols() - first));
    largest = std::max({largest, block.cwiseMax(0).rowwise().sum().maxCoeff(),
                        -block.cwiseMin(0).rowwise().sum().minCoeff()});
  }
  return largest > 0 ? largest : 1;
}

}  // namespace

MappedNetwork map_to_chip(const NodeGraph& graph, const Weights& weights, double input_range,
                 const TileSettings& settings, std::uint64_t seed, int threads) {
  check_tile_settings(settings);
  MappedNetwork chip{
      .circuit = {}, .layers = {}, .noise = {seed, static_cast<std::uint64_t>(settings.chip)}};
  std::vector<double> bounds(graph.nodes.size(), 1);  // What comes round a cycle is a spike.
  for (int index = 0; const GraphNode& node : graph.nodes) {
    double input = node.sources.empty() ? input_range : 0;
    for (const int source : node.sources) input += bounds[source];
    input = std::clamp(input, 1e-12, 1e12);
    bounds[index++] = std::visit(OutputBound{weights, input}, node.function);
    if (!std::holds_alternative<Synapses>(node.function)) continue;

    const std::size_t matrix = chip.layers.size();
    TiledMatrix tiles = program_tiles(weights[matrix], settings, {seed, matrix}, threads);
    const double adc_range_uA = largest_block_uS(tiles.transfer_uS) * settings.read_mV * 1e-3;
    chip.layers.push_back(
        {std::move(tiles), settings.read_mV / input, settings.read_mV, adc_range_uA});
  }
  return chip;
}

}  // namespace neuristor
