#include "model/backend/fixed/resolution.h"

#include "model/backend/fixed/fixed_simulator.h"
#include "model/base/parallel.h"
#include "model/base/warning.h"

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
void add_sums(std::span<const SparseEntry> dac_codes, const TiledMatrix& tiles,
              const ProgramLayer& layer, Magnitudes& sums) {
  Eigen::MatrixXf by_block = Eigen::MatrixXf::Zero(tiles.outputs, layer.readout.blocks());
  for (const auto [row, code] : dac_codes) {
    by_block.col(row / tiles.size.rows) +=
        static_cast<float>(code * layer.dac_step_mV[row]) * tiles.transfer_uS.col(row);
  }
  for (const auto& block : by_block.colwise()) {
    sums.add(block.cast<double>().array() * (1e-3 / layer.adc_step_uA));
  }
}

}  // namespace

void warn_of_saturations(const NetworkGraph& graph, std::span<const SignalRanges> ranges) {
  if (const std::int64_t clips = ranges[0][Signal::kDac].saturations; clips > 0) {
    warn("{} inputs were beyond graph.input_range, and were clipped", clips);
  }
  for (std::size_t layer = 0; layer < ranges.size(); ++layer) {
    std::int64_t saturations = 0;
    for (const Signal signal : {Signal::kInput, Signal::kA, Signal::kCurrent, Signal::kV}) {
      saturations += ranges[layer][signal].saturations;
    }
    if (saturations == 0) continue;
    warn("{} had {} saturations in the core's words; raise fixed.current_int_bits",
         graph.layers[layer].title, saturations);
  }
}

void warn_of_coarse_converters(const NetworkGraph& graph, const MappedNetwork& chip,
                               const CoreProgram& program, const Dataset& samples) {
  constexpr int kMostSamples = 16;
  const double dac_step = Converter{.bits = program.dac_bits, .range = program.input_range}.step();
  Magnitudes inputs(graph.input.size);
  std::vector<Magnitudes> sums;
  sums.reserve(chip.layers.size());
  for (const MappedLayer& layer : chip.layers) sums.emplace_back(layer.tiles.outputs);
  const Observer observer{.on_read = [&](int layer, std::span<const SparseEntry> codes) {
    add_sums(codes, chip.layers[layer].tiles, program.layers[layer], sums[layer]);
  }};
  FixedSimulator simulator(program);
  for (int sample = 0; sample < samples.size(); sample += parts_of(samples.size(), kMostSamples)) {
    const std::vector<float> values = samples.inputs(sample);
    const auto by_step = Eigen::ArrayXXf::Map(values.data(), graph.input.size,
                                              std::ssize(values) / graph.input.size);
    for (const auto& step : by_step.colwise()) inputs.add(step.cast<double>() / dac_step);
    static_cast<void>(simulator.run(samples, sample, 1, observer));
  }

  if (2 * inputs.under_a_step.sum() > inputs.all.sum()) {
    warn(
        "the inputs are mostly under one DAC step, which is {:.3g}, so the core loses them in "
        "rounding; lower graph.input_range or raise converters.dac_bits",
        dac_step);
  }

  for (int layer = 0; layer < std::ssize(sums); ++layer) {
    const Population& neurons = graph.layers[layer];
    const double adc_step = program.layers[layer].adc_step_uA / chip.layers[layer].column_uA();
    const Magnitudes& own = sums[layer];
    const int positions = graph.wiring[layer].positions();
    const Eigen::ArrayXd least_drive = program.layers[layer]
                                           .neurons.least_drive.reshaped(positions, own.all.size())
                                           .colwise()
                                           .minCoeff();
    const Eigen::Index lost =
        positions *
        (2 * own.under_a_step > own.all && own.largest_under * adc_step >= least_drive).count();
    if (lost == 0) continue;
    warn(
        "the sums of {} of the {} neurons of {} are mostly under one ADC step, which is {:.3g}, so "
        "the core loses them in rounding; raise converters.adc_bits or lower converters.adc_range",
        lost, neurons.size, neurons.title, adc_step);
  }
}

}  // namespace neuristor
