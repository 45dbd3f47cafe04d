#include "model/backend/fixed/resolution.h"

#include "model/base/parallel.h"
#include "model/base/warning.h"
#include "model/backend/fixed/fixed_simulator.h"
#include "model/backend/fixed/leaky_datapath.h"

namespace neuristor {
namespace {

// The magnitudes that reach some converters, in their steps.
struct Magnitudes {
  explicit Magnitudes(Eigen::Index lines)
      : all(Eigen::ArrayXd::Zero(lines)), under_a_step(all), largest_under(all) {}

  void add(const Eigen::ArrayXd& steps) {
    const Eigen::ArrayXd under = (steps.abs() < 1).select(steps.abs(), 0);
    all += steps.abs();
    under_a_step += under;
    largest_under = largest_under.max(under);
  }

  Eigen::ArrayXd all, under_a_step, largest_under;
};

// Each block of rows has its own ADCs. These sums have no noise, and are not rounded.
void add_sums(const SparseVector& dac_codes, const TiledMatrix& tiles, const ProgramLayer& layer,
              Magnitudes& sums) {
  Eigen::MatrixXf by_block = Eigen::MatrixXf::Zero(tiles.outputs, layer.readout.blocks());
  for (const auto [row, code] : dac_codes) {
    by_block.col(row / kTileSize) += code * tiles.transfer_uS.col(row);
  }
  for (const auto& block : by_block.colwise()) {
    sums.add(block.cast<double>().array() * (layer.dac_step_mV * 1e-3 / layer.adc_step_uA));
  }
}

// The least drive that matters, if it is kept up. It moves a membrane a tenth of the way to its
// threshold or, where the membrane is the output, by one of that output's steps.
Eigen::ArrayXd least_drive(const LayerStep& step, const CoreProgram& program) {
  constexpr double kPartOfThreshold = 0.1;
  const auto held_steps = [&](const Eigen::ArrayXd& leak) -> Eigen::ArrayXd {
    return leak.inverse().min(program.steps);
  };
  const Eigen::ArrayXd gain = step.gain * step.input_gain * held_steps(step.rise_leak) *
                              held_steps(step.current_leak) * held_steps(step.leak);
  if (step.threshold.size() > 0)
    return kPartOfThreshold * (step.threshold - step.rest).abs() / gain;
  return output_step(program) / gain;
}

}  // namespace

void warn_of_coarse_converters(const NodeGraph& graph, const GraphSettings& settings, const MappedNetwork& chip,
                               const CoreProgram& program, const Dataset& samples) {
  constexpr int kMostSamples = 16;
  const double dac_step = Converter{.bits = program.dac_bits, .range = program.input_range}.step();
  Magnitudes inputs(graph.inputs());
  std::vector<Magnitudes> sums;
  sums.reserve(chip.layers.size());
  for (const MappedLayer& layer : chip.layers) sums.emplace_back(layer.tiles.outputs);
  FixedSimulator simulator(program);
  for (int sample = 0; sample < samples.size(); sample += parts_of(samples.size(), kMostSamples)) {
    const std::vector<float> values = samples.inputs(sample);
    const auto by_step = Eigen::ArrayXXf::Map(values.data(), graph.inputs(), program.steps);
    for (const auto& step : by_step.colwise()) inputs.add(step.cast<double>() / dac_step);
    for (simulator.start(program.encode(values)); simulator.step();) {
      for (int layer = 0; layer < std::ssize(sums); ++layer) {
        add_sums(simulator.dac_codes(layer), chip.layers[layer].tiles, program.layers[layer],
                 sums[layer]);
      }
    }
  }

  if (2 * inputs.under_a_step.sum() > inputs.all.sum()) {
    warn(
        "the inputs are mostly under one DAC step, which is {:.3g}, so the core loses them in "
        "rounding; lower graph.input_range or raise converters.dac_bits",
        dac_step);
  }
  const std::vector<ChainLayer> layers = core_chain(graph).layers;
  for (int layer = 0; layer < std::ssize(sums); ++layer) {
    const GraphNode& neurons = graph.nodes[layers[layer].neurons];
    const double adc_step = program.layers[layer].adc_step_uA / uA_per_drive(chip.layers[layer]);
    const Magnitudes& own = sums[layer];
    const Eigen::Index lost = (2 * own.under_a_step > own.all &&
                               own.largest_under * adc_step >=
                                   least_drive(discretise(graph, layers[layer], settings), program))
                                  .count();
    if (lost == 0) continue;
    warn(
        "the sums of {} of the {} neurons of {} are mostly under one ADC step, which is {:.3g}, so "
        "the core loses them in rounding; raise converters.adc_bits or lower converters.adc_range",
        lost, neurons.outputs, neurons.title(), adc_step);
  }
}

}  // namespace neuristor
