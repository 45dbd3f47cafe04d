#include "model/backend/fixed/threshold_datapath.h"

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "model/crossbar/programming.h"
#include "model/backend/fixed/quantisers.h"

namespace neuristor {

MappedNetwork map_to_chip(const ThresholdConfig& circuit, const Weights& weights,
                 const TileSettings& settings, std::uint64_t seed, int threads) {
  check_tile_settings(settings);
  MappedNetwork chip{
      .circuit = {}, .layers = {}, .noise = {seed, static_cast<std::uint64_t>(settings.chip)}};
  for (const Eigen::MatrixXf& matrix : weights) {
    TiledMatrix tiles = program_tiles(matrix, settings, {seed, chip.layers.size()}, threads,
                                      circuit.settings.weight_range);
    const double uA_per_unit = tiles.uS_per_weight * settings.read_mV * 1e-3;
    chip.layers.push_back({.tiles = std::move(tiles),
                           .row_mV_per_input = settings.read_mV,
                           .dac_range_mV = settings.read_mV,
                           .adc_range_uA = circuit.settings.block_range * uA_per_unit});
  }
  return chip;
}

CoreProgram quantise(const ThresholdConfig& circuit, const MappedNetwork& chip, const WordLengths& formats,
                 const ConverterSettings& converters) {
  const ThresholdSettings& settings = circuit.settings;
  const int bits = formats.coefficient_bits;
  const auto leak = [&](double tau_ms, std::string_view meaning) {
    return coefficient(circuit.leak(tau_ms), {meaning, bits, bits, "fixed.coefficient_bits"});
  };
  const auto spike_weight = [&](int layer) {
    return coefficient(
        circuit.spike_weight(layer),
        {"what one spike adds to Q", formats.current_frac_bits, bits, "fixed.current_frac_bits"});
  };
  const Converter trace_dac{converters.dac_bits, converters.dac_range};
  const Scale dac_scale = make_scale(std::ldexp(1 / trace_dac.step(), -formats.current_frac_bits),
                                     bits, 0, "lower converters.dac_bits");
  const Word trace_leak = leak(settings.tau_p_ms, "P's decay in one step");

  CoreProgram program{.formats = formats,
                  .dac_bits = converters.dac_bits,
                  .adc_bits = converters.adc_bits,
                  .steps = circuit.steps,
                  .inject_every_steps = 1,
                  .neuron = {},
                  .layers = {},
                  .current_step_uA = 0,
                  .noise = chip.noise,
                  .has_frames = true};
  program.neuron.synapse_leak = leak(settings.tau_q_ms, "Q's decay in one step");
  program.neuron.synapse_gain = trace_leak;
  program.threshold = {.trace_leak = trace_leak,
                       .refractory_leak = leak(settings.tau_r_ms, "R's decay in one step"),
                       .refractory_step = signed_constant(
                           settings.refractory, {"threshold.refractory", formats.v_frac_bits,
                                                 formats.v_bits(), "fixed.v_int_bits"}),
                       .spike_weight = spike_weight(1),
                       .input_weight = spike_weight(0),
                       .input_dac_scale = dac_scale};
  for (const MappedLayer& layer : chip.layers) {
    const double uA_per_unit = layer.tiles.uS_per_weight * layer.row_mV_per_input * 1e-3;
    const auto index = static_cast<int>(program.layers.size());
    program.layers.push_back(converted_layer(layer, circuit.layers[index], converters,
                                             std::ldexp(1 / uA_per_unit, formats.v_frac_bits), bits,
                                             index));
    program.layers.back().dac_scale = dac_scale;
  }
  return program;
}

std::vector<Word> spike_frames(const SpikeTrain& spikes, int inputs) {
  std::vector<Word> frames(static_cast<std::size_t>(spikes.bins()) * inputs);
  for (int step = 0; step < spikes.bins(); ++step) {
    for (const auto [input, count] : spikes.at(step)) {
      frames[(static_cast<std::size_t>(step) * inputs) + input] = count;
    }
  }
  return frames;
}

SpikeTrain spike_train(std::span<const Word> frames, int steps) {
  const int inputs = static_cast<int>(std::ssize(frames) / steps);
  SpikeTrain spikes;
  for (; !frames.empty(); frames = frames.subspan(inputs)) {
    std::vector<SpikeCount> counts;
    for (int input = 0; input < inputs; ++input) {
      if (frames[input] != 0) counts.push_back({input, static_cast<int>(frames[input])});
    }
    spikes.add_bin(counts);
  }
  return spikes;
}

}  // namespace neuristor
