#include "model/cost/activity.h"

#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>

#include "model/backend/fixed/fixed_simulator.h"

namespace neuristor {
namespace {

// What reads have driven onto a layer's rows.
struct ReadTally {
  std::int64_t reads = 0;
  std::int64_t driven_rows = 0;
  std::vector<double> squared_codes;  // For each row, summed over the reads.
};

// Wires only ever lower a cell's voltage, so leaving them out gives an upper bound.
LayerReads mean_reads(const ReadTally& tally, const TiledMatrix& tiles,
                      const Eigen::ArrayXd& mV_per_code, int samples) {
  double uS_mV2 = 0;
  for (const Tile& tile : tiles.tiles) {
    for (int row = 0; row < tile.rows(); ++row) {
      const int input = tile.inputs[row];
      uS_mV2 += tile.conductance_uS.row(row).sum() * tally.squared_codes[input] *
                std::pow(mV_per_code[input], 2);
    }
  }
  return {static_cast<double>(tally.reads) / samples,
          static_cast<double>(tally.driven_rows) * tiles.outputs / samples,
          uS_mV2 * 1e-9 / samples};
}

double dissipation_mW(const NeuronState& state, const MifStep& step) {
  double mW = 0;
  for (const int k : {0, 1}) {
    const double conductance_mS = (state.values[1 + k] + step.g_off) / step.mV_per_uA;
    mW += conductance_mS * std::pow(state.membrane() - step.e_mV[k], 2) * 1e-6;
  }
  return mW;
}

}  // namespace

Activity measure_activity(const NetworkGraph& graph, const Weights& weights,
                          const MappedNetwork& chip, const CoreProgram* program,
                          const Dataset& samples) {
  std::vector<ReadTally> tallies;
  tallies.reserve(chip.layers.size());
  for (const MappedLayer& layer : chip.layers)
    tallies.push_back({.squared_codes = std::vector<double>(layer.tiles.inputs)});
  Observer observer{.on_read = [&](int matrix, std::span<const SparseEntry> rows) {
    ReadTally& tally = tallies[matrix];
    ++tally.reads;
    tally.driven_rows += std::ssize(rows);
    for (const auto [row, code] : rows) tally.squared_codes[row] += code * code;
  }};

  double neuron_mW = 0;
  if (graph.analog_neurons) {
    for (const Population& layer : graph.layers) {
      std::vector<int>& all = observer.neurons.emplace_back(layer.size);
      std::iota(all.begin(), all.end(), 0);
    }
    observer.on_step = [&, step = discretise(graph.analog_neurons->circuit, graph.step_us)](
                           int /*layer*/, int /*step*/, std::span<const NeuronState> states) {
      for (const NeuronState& state : states) neuron_mW += dissipation_mW(state, step);
    };
  }
  static_cast<void>(run_samples(
      program != nullptr ? fixed_engines(*program) : graph.kernel->engines(weights, &chip), samples,
      1, ignore_progress, observer));

  Activity activity{{}, neuron_mW * graph.step_us * 1e-3 / samples.size()};
  for (int sample = 0; sample < samples.size(); ++sample)
    activity.steps += samples.steps(sample, graph.steps);
  activity.steps /= samples.size();
  for (std::size_t index = 0; index < tallies.size(); ++index) {
    const MappedLayer& layer = chip.layers[index];
    Eigen::ArrayXd mV_per_code =
        Eigen::ArrayXd::Constant(layer.tiles.inputs, layer.row_mV_per_input);
    if (program != nullptr) mV_per_code = program->layers[index].dac_step_mV;
    activity.layers.push_back(mean_reads(tallies[index], layer.tiles, mV_per_code, samples.size()));
  }
  return activity;
}

}  // namespace neuristor
