#include "model/cost/activity.h"

#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>

#include "model/backend/fixed/fixed_simulator.h"

namespace neuristor {
namespace {

// What reads have driven onto one row.
struct RowTally {
  double drives = 0;
  double magnitudes = 0;
  double squares = 0;
};

struct ReadTally {
  std::int64_t reads = 0;
  std::vector<RowTally> rows;
};

// Wires only ever lower a cell's voltage, so leaving them out gives an upper bound.
LayerReads mean_reads(const ReadTally& tally, const TiledMatrix& tiles,
                      const Eigen::ArrayXd& mV_per_code, int samples) {
  LayerReads mean{static_cast<double>(tally.reads) / samples};
  for (const Tile& tile : tiles.tiles) {
    for (int row = 0; row < tile.rows(); ++row) {
      const auto [drives, magnitudes, squares] = tally.rows[tile.inputs[row]];
      const double mV = mV_per_code[tile.inputs[row]];
      const double row_uS = tile.conductance_uS.row(row).sum();
      mean.tile_mW += row_uS * squares * mV * mV * 1e-9 / samples;
      mean.tile_mA += row_uS * magnitudes * mV * 1e-6 / samples;
      mean.driven_rows += drives / samples;
      mean.word_line_cells += drives * tile.columns() / samples;
    }
  }
  for (const RowTally& row : tally.rows) mean.synaptic_operations += row.drives * tiles.outputs;
  mean.synaptic_operations /= samples;
  return mean;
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

double Activity::synaptic_operations() const {
  double sum = 0;
  for (const LayerReads& layer : layers) sum += layer.synaptic_operations;
  return sum;
}

Activity measure_activity(const NetworkGraph& graph, const Weights& weights,
                          const MappedNetwork& chip, const CoreProgram* program,
                          const Dataset& samples) {
  std::vector<ReadTally> tallies;
  tallies.reserve(chip.layers.size());
  for (const MappedLayer& layer : chip.layers)
    tallies.push_back({.rows = std::vector<RowTally>(layer.tiles.inputs)});
  Observer observer{.on_read = [&](int matrix, std::span<const SparseEntry> rows) {
    ReadTally& tally = tallies[matrix];
    ++tally.reads;
    for (const auto [row, code] : rows) {
      ++tally.rows[row].drives;
      tally.rows[row].magnitudes += std::abs(code);
      tally.rows[row].squares += code * code;
    }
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
