#include "model/ir/core_program.h"

#include <algorithm>

#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

ProgramLayer convert_layer(const MappedLayer& tiles, LoweredNeurons neurons,
                           const LayerShape& shape, const CoreWords& words, int index) {
  const ConverterSettings& converters = words.converters;
  // A DAC must span a spike, even if calibration met none.
  const double least_mV = index == 0 ? 0 : neurons.source_lsb * tiles.row_mV_per_input;
  const Converter dac{converters.dac_bits,
                      std::max(tiles.dac_range_mV, least_mV) * converters.dac_range,
                      converters.dac_noise_lsb};
  const Converter adc{converters.adc_bits, tiles.adc_range_uA * converters.adc_range,
                      converters.adc_noise_lsb};
  std::vector<SignalFormat>& signals = neurons.signals;
  signals.insert(std::ranges::find(signals, Signal::kInput, &SignalFormat::signal),
                 {{Signal::kDac, "dac_mV", dac.bits, dac.step()},
                  {Signal::kAdc, "adc_uA", adc.bits, adc.step()}});
  return {.readout = Readout(tiles.tiles, dac, adc),
          .input_scale =
              make_scale(adc.step() * neurons.lsb_per_uA, words.formats.coefficient_bits, index,
                         "raise converters.adc_bits or lower fixed.current_frac_bits"),
          .dac_scale = {},
          .dac_step_mV = dac.step(),
          .adc_step_uA = adc.step(),
          .shape = shape,
          .neurons = std::move(neurons)};
}

}  // namespace

std::vector<Word> CoreProgram::encode(const Dataset& samples, int sample) const {
  std::vector<Word> codes;
  if (has_input_traces()) {
    const SpikeTrain spikes = samples.spikes(sample);
    const std::size_t inputs = samples.features();
    codes.resize(spikes.bins() * inputs);
    for (int step = 0; step < spikes.bins(); ++step) {
      for (const auto [input, count] : spikes.at(step)) codes[(step * inputs) + input] = count;
    }
    return codes;
  }
  const Converter dac{.bits = dac_bits, .range = input_range};
  const std::vector<float> inputs = samples.inputs(sample);
  codes.reserve(inputs.size());
  for (const float input : inputs) codes.push_back(dac.steps_in(input));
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
                      graph.matrices[0].input_range.value_or(1) * words.converters.dac_range,
                      chip.noise};
  for (int index = 0; index < std::ssize(chip.layers); ++index) {
    const MappedLayer& tiles = chip.layers[index];
    ProgramLayer layer = convert_layer(tiles, graph.datapath->lower(index, tiles, words.formats),
                                       graph.matrices[index].shape, words, index);
    layer.dac_scale = program.threshold.input_dac_scale;  // It stays only in the last layer.
    if (index > 0) {
      program.layers.back().dac_scale =
          make_scale(layer.neurons.source_lsb * tiles.row_mV_per_input / layer.dac_step_mV,
                     words.formats.coefficient_bits, index, "lower converters.dac_bits");
    }
    program.layers.push_back(std::move(layer));
  }
  return program;
}

}  // namespace neuristor
