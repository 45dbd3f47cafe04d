#include "model/cost/activity.h"

#include <cmath>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/backend/nodes/node_simulator.h"
#include "model/backend/fixed/threshold_datapath.h"
#include "model/backend/threshold/threshold_simulator.h"

namespace neuristor {
namespace {

std::vector<ReadTally> tally_reads(CoreProgram& program) {
  std::vector<ReadTally> tallies(program.layers.size());
  for (std::size_t layer = 0; layer < tallies.size(); ++layer) {
    program.layers[layer].readout.keep(tallies[layer]);
  }
  return tallies;
}

// Wires only ever lower a cell's voltage, so leaving them out gives an upper bound.
std::vector<LayerReads> mean_reads(const MappedNetwork& chip,
                                   const std::function<double(std::size_t layer)>& mV_per_code,
                                   const std::vector<ReadTally>& tallies, int samples) {
  std::vector<LayerReads> layers;
  for (const ReadTally& tally : tallies) {
    const TiledMatrix& tiles = chip.layers[layers.size()].tiles;
    double uS_codes2 = 0;
    for (const Tile& tile : tiles.tiles) {
      for (int row = 0; row < tile.rows(); ++row) {
        uS_codes2 += tile.conductance_uS.row(row).sum() * tally.squared_codes[tile.inputs[row]];
      }
    }
    const double step_mV = mV_per_code(layers.size());
    layers.push_back({static_cast<double>(tally.reads) / samples,
                      static_cast<double>(tally.driven_rows) * tiles.outputs / samples,
                      uS_codes2 * step_mV * step_mV * 1e-9 / samples});
  }
  return layers;
}

auto dac_steps_of(const CoreProgram& program) {
  return [&program](std::size_t layer) { return program.layers[layer].dac_step_mV; };
}

double dissipation_mW(const MifState& state, const MifStep& step) {
  double mW = 0;
  for (const int k : {0, 1}) {
    const double conductance_mS = (state.x[k] + step.g_off) / step.mV_per_uA;
    mW += conductance_mS * std::pow(state.v_mV - step.e_mV[k], 2) * 1e-6;
  }
  return mW;
}

}  // namespace

Activity measure_activity(const MappedNetwork& chip, CoreProgram program, const Workload& workload) {
  const std::vector<ReadTally> tallies = tally_reads(program);
  const NetworkConfig& circuit = chip.circuit;
  const MifStep step = circuit.neuron_step();
  const bool has_memristors = program.neuron_kind() == NeuronKind::kMif;
  FixedSimulator simulator(program);
  double neuron_mW = 0;
  for (int sample = 0; sample < workload.samples; ++sample) {
    for (simulator.start(workload.input_codes(sample)); simulator.step();) {
      for (int layer = 0; has_memristors && layer < circuit.layer_count(); ++layer) {
        for (int neuron = 0; neuron < simulator.v(layer).size(); ++neuron) {
          neuron_mW += dissipation_mW(program.decode(simulator.state(layer, neuron)), step);
        }
      }
    }
  }
  return {mean_reads(chip, dac_steps_of(program), tallies, workload.samples),
          neuron_mW * circuit.step_us * 1e-3 / workload.samples};
}

Activity measure_activity(const ThresholdConfig& circuit, const MappedNetwork& chip, CoreProgram program,
                          const Workload& workload) {
  const std::vector<ReadTally> tallies = tally_reads(program);
  ThresholdSimulator simulator(circuit, *program.rule, fixed_layers(circuit, program));
  for (int sample = 0; sample < workload.samples; ++sample) {
    static_cast<void>(simulator.decide(spike_train(workload.input_codes(sample), circuit.steps)));
  }
  return {mean_reads(chip, dac_steps_of(program), tallies, workload.samples)};
}

Activity measure_activity(const NodeGraph& graph, const GraphSettings& settings, const MappedNetwork& chip,
                          const Dataset& samples) {
  const Network network = chip.analog_network();
  NodeSimulator simulator(graph, settings, network);
  std::vector<ReadTally> tallies;
  simulator.keep(tallies);
  for (int sample = 0; sample < samples.size(); ++sample) {
    static_cast<void>(simulator.respond(samples.inputs(sample)));
  }
  const auto mV_per_input = [&](std::size_t layer) { return chip.layers[layer].row_mV_per_input; };
  return {mean_reads(chip, mV_per_input, tallies, samples.size())};
}

}  // namespace neuristor
