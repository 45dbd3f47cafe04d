#include "model/ir/core_program.h"

#include <algorithm>
#include <cmath>

#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

// The range of the DACs of the first layer that it feeds, or 0.
double first_users_range(int population, const NetworkGraph& graph, const MappedNetwork& chip) {
  for (int index = 0; const MappedLayer& tiles : chip.layers) {
    for (const Feed& feed : graph.wiring[index++].feeds) {
      if (feed.source == population) return tiles.dac_range_mV / tiles.row_mV_per_input / feed.gain;
    }
  }
  return 0;
}

// The least range, from `peak` up, in which `unit` is a whole number of codes, if it can be one.
double with_whole_codes(double peak, double unit, int dac_bits) {
  const auto highest = static_cast<double>(power_of_2(dac_bits - 1) - 1);
  const double codes = std::floor(highest * unit / peak);
  return codes >= 1 ? highest * unit / codes : peak;
}

// For each population, the output at its highest code, or 0 if it feeds no layer.
std::vector<double> code_ranges(const NetworkGraph& graph, const MappedNetwork& chip,
                                std::span<const LoweredNeurons> layers,
                                const ConverterSettings& converters) {
  std::vector<double> ranges;
  for (int population = 0; population <= std::ssize(layers); ++population) {
    double range = first_users_range(population, graph, chip);
    if (range > 0 && !chip.output_ranges.empty()) {
      const auto [peak, is_whole] = chip.output_ranges[population];
      range = is_whole ? with_whole_codes(peak, 1, converters.dac_bits) : peak;
    }
    if (range > 0 && population > 0) {
      // A DAC must span a spike, even if calibration met none. An average of spikes is then exact.
      const LoweredNeurons& neurons = layers[population - 1];
      const int pool = graph.wiring[population - 1].pool;
      range = std::max(range, neurons.output_lsb);
      if (neurons.gives_spikes && pool > 1)
        range = with_whole_codes(range, neurons.output_lsb / (pool * pool), converters.dac_bits);
    }
    ranges.push_back(range * converters.dac_range);
  }
  return ranges;
}

Eigen::ArrayXd dac_steps_mV(const LayerWiring& wiring, const MappedLayer& tiles,
                            std::span<const double> ranges, int dac_bits) {
  Eigen::ArrayXd steps_mV(wiring.rows());
  for (int first_row = 0; const Feed& feed : wiring.feeds) {
    steps_mV.segment(first_row, feed.rows()) =
        Converter{dac_bits, ranges[feed.source] * feed.gain * tiles.row_mV_per_input}.step();
    first_row += feed.rows();
  }
  return steps_mV;
}

ProgramLayer convert_layer(const MappedLayer& tiles, LoweredNeurons neurons,
                           const LayerWiring& wiring, std::span<const double> ranges,
                           const CoreWords& words, int index) {
  const ConverterSettings& converters = words.converters;
  const Eigen::ArrayXd steps_mV = dac_steps_mV(wiring, tiles, ranges, converters.dac_bits);
  const Converter adc{converters.adc_bits, tiles.adc_range_uA * converters.adc_range,
                      converters.adc_noise_lsb};
  std::vector<SignalFormat>& signals = neurons.signals;
  signals.insert(std::ranges::find(signals, Signal::kInput, &SignalFormat::signal),
                 {{Signal::kDac, "dac_mV", converters.dac_bits, steps_mV[0]},
                  {Signal::kAdc, "adc_uA", adc.bits, adc.step()}});
  return {.readout = Readout(tiles.tiles, steps_mV, converters.dac_noise_lsb, adc),
          .input_scale =
              make_scale(adc.step() * neurons.lsb_per_uA, words.formats.coefficient_bits, index,
                         "raise converters.adc_bits or lower fixed.current_frac_bits"),
          .dac_scale = {},
          .dac_step_mV = steps_mV,
          .adc_step_uA = adc.step(),
          .wiring = wiring,
          .neurons = std::move(neurons)};
}

}  // namespace

std::vector<LayerWiring> CoreProgram::wiring() const {
  std::vector<LayerWiring> all;
  all.reserve(layers.size());
  for (const ProgramLayer& layer : layers) all.push_back(layer.wiring);
  return all;
}

std::vector<Word> CoreProgram::encode(const Dataset& samples, int sample) const {
  std::vector<Word> codes;
  if (has_input_traces()) {
    const SpikeTrain spikes = samples.spikes(sample);
    codes.resize(std::size_t{1} * spikes.bins() * inputs);
    for (int step = 0; step < spikes.bins(); ++step) {
      for (const auto [input, count] : spikes.at(step))
        codes[(Word{step} * inputs) + input] = count;
    }
    return codes;
  }
  const Converter dac{.bits = dac_bits, .range = input_range};
  const std::vector<float> values = samples.inputs(sample);
  codes.reserve(values.size());
  for (const float input : values) codes.push_back(dac.steps_in(input));
  return codes;
}

CoreProgram quantise(const NetworkGraph& graph, const MappedNetwork& chip, const CoreWords& words) {
  refuse_if(graph.obstacles.fixed);
  check_formats(words.formats);
  CoreProgram program{graph.datapath->constants(words),
                      words.formats,
                      words.converters.dac_bits,
                      words.converters.adc_bits,
                      graph.steps,
                      graph.inject_every_steps,
                      graph.has_frames,
                      1,
                      chip.noise};
  program.inputs = graph.input.size;
  program.streams = graph.streams;
  program.has_unequal_steps = graph.has_unequal_steps;
  std::vector<LoweredNeurons> lowered;
  lowered.reserve(chip.layers.size());
  for (int index = 0; index < std::ssize(chip.layers); ++index)
    lowered.push_back(graph.datapath->lower(index, chip, words.formats));
  const std::vector<double> ranges = code_ranges(graph, chip, lowered, words.converters);
  if (ranges[0] > 0) program.input_range = ranges[0];
  for (int index = 0; index < std::ssize(chip.layers); ++index) {
    ProgramLayer& layer = program.layers.emplace_back(convert_layer(
        chip.layers[index], std::move(lowered[index]), graph.wiring[index], ranges, words, index));
    if (words.converters.has_adc_errors()) {
      layer.readout.add_adc_errors(words.converters,
                                   {chip.noise.seed,
                                    StreamId::kAdcErrors,
                                    {chip.noise.chip, static_cast<std::uint64_t>(index)}});
    }
    const Converter dac{program.dac_bits, ranges[index + 1]};
    layer.dac_scale = dac.range == 0 ? program.threshold.input_dac_scale
                                     : make_scale(layer.neurons.output_lsb / dac.step(),
                                                  words.formats.coefficient_bits, index + 1,
                                                  "lower converters.dac_bits");
  }
  return program;
}

}  // namespace neuristor
