#include "model/backend/fixed/core_program.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "model/backend/fixed/quantisers.h"

namespace neuristor {

NeuronKind CoreProgram::neuron_kind() const {
  if (threshold) return NeuronKind::kThreshold;
  if (layers.front().leaky.empty()) return NeuronKind::kMif;
  const bool rises = std::ranges::any_of(layers, [](const ProgramLayer& layer) {
    return std::ranges::max(layer.leaky, {}, &LeakyConstants::rise_kept).rise_kept > 0;
  });
  return rises ? NeuronKind::kLeakyRise : NeuronKind::kLeaky;
}

std::vector<Word> CoreProgram::encode(std::span<const float> inputs) const {
  const Converter dac{.bits = dac_bits, .range = input_range};
  std::vector<Word> codes;
  codes.reserve(inputs.size());
  for (const float input : inputs) codes.push_back(dac.steps_in(input));
  return codes;
}

SynapseConstants CoreProgram::synapse() const {
  return {.a_leak = neuron.synapse_leak,
          .gain = neuron.synapse_gain,
          .current_leak = threshold ? threshold->trace_leak : neuron.synapse_leak};
}

MifState CoreProgram::decode(const FixedState& state) const {
  return {.v_mV = std::ldexp(state.v, -formats.v_frac_bits),
          .x = {std::ldexp(state.x[0], -formats.x_frac_bits),
                std::ldexp(state.x[1], -formats.x_frac_bits)}};
}

NeuronConstants quantise_neuron(const NetworkConfig& circuit, const WordLengths& formats) {
  check_formats(formats);
  const MifStep step = circuit.neuron_step();
  const AlphaStep synapse = circuit.synapse_step();
  const int x_bits = formats.x_frac_bits;
  const auto fraction = [&](double value, std::string_view meaning) {
    const int bits = formats.coefficient_bits;
    return coefficient(value, {meaning, bits, bits, "fixed.coefficient_bits"});
  };
  const auto voltage = [&](double value_mV, std::string_view meaning) {
    return signed_constant(value_mV,
                           {meaning, formats.v_frac_bits, formats.v_bits(), "fixed.v_int_bits"});
  };

  NeuronConstants constants;
  constants.synapse_leak = fraction(synapse.leak, "the synapse's decay in one step");
  constants.synapse_gain = fraction(synapse.gain, "the synapse's rise in one step");
  constants.slope = fraction(1 / step.k_th_mV, "1 / neuron.k_th_mV");
  constants.rate = fraction(step.rate, "simulation.step_us / neuron.tau_ms");
  constants.c = coefficient(
      step.c, {"C / (step x (G_on - G_off))", x_bits, formats.c_bits(), "fixed.x_frac_bits"});
  constants.g_off =
      coefficient(step.g_off, {"G_off / (G_on - G_off)", x_bits, x_bits, "fixed.x_frac_bits"});
  constants.implicit = step.implicit ? 1 : 0;
  constants.e = {voltage(step.e_mV[0], "neuron.e_rest_mV"),
                 voltage(step.e_mV[1], "neuron.e_reset_mV")};
  constants.rest.v = voltage(step.rest.v_mV, "the resting voltage");

  // With the rounded slope, each threshold stays at its own voltage.
  const double slope = std::ldexp(constants.slope, -formats.coefficient_bits);
  const Register threshold{"a threshold over neuron.k_th_mV", formats.z_frac_bits(),
                           formats.z_bits(), "fixed.v_int_bits"};
  for (const int k : {0, 1}) {
    constants.on[k] = signed_constant(step.on_mV[k] * slope, threshold);
    constants.off[k] = signed_constant(step.off_mV[k] * slope, threshold);
    constants.rest.x[k] = saturate(std::llround(std::ldexp(step.rest.x[k], x_bits)), x_bits + 1);
  }
  return constants;
}

ProgramLayer converted_layer(const MappedLayer& layer, const LayerShape& shape,
                             const ConverterSettings& converters, double lsb_per_uA, int gain_bits,
                             int index) {
  const Converter dac{converters.dac_bits, layer.dac_range_mV * converters.dac_range,
                      converters.dac_noise_lsb};
  const Converter adc{converters.adc_bits, layer.adc_range_uA * converters.adc_range,
                      converters.adc_noise_lsb};
  return {.readout = Readout(layer.tiles, dac, adc),
          .input_scale = make_scale(adc.step() * lsb_per_uA, gain_bits, index,
                                    "raise converters.adc_bits or lower fixed.current_frac_bits"),
          .dac_scale = {},
          .dac_step_mV = dac.step(),
          .adc_step_uA = adc.step(),
          .shape = shape};
}

CoreProgram quantise(const MappedNetwork& chip, const WordLengths& formats, const ConverterSettings& converters) {
  const NetworkConfig& circuit = chip.circuit;
  CoreProgram program{
      .formats = formats,
      .dac_bits = converters.dac_bits,
      .adc_bits = converters.adc_bits,
      .steps = circuit.steps,
      .inject_every_steps = circuit.inject_every_steps,
      .neuron = quantise_neuron(circuit, formats),
      .layers = {},
      .current_step_uA =
          std::ldexp(1 / circuit.neuron_step().mV_per_uA, -formats.current_frac_bits),
      .input_range = converters.dac_range,
      .noise = chip.noise,
      .has_frames = circuit.has_frames,
  };
  const std::vector<LayerShape> shapes = circuit.layer_shapes();
  for (int index = 0; index < circuit.layer_count(); ++index) {
    program.layers.push_back(converted_layer(chip.layers[index], shapes[index], converters,
                                             chip.column_gain(index) / program.current_step_uA,
                                             formats.coefficient_bits, index));
    if (index == 0) continue;
    program.layers[index - 1].dac_scale =
        make_scale(std::ldexp(1 / program.layers[index].dac_step_mV, -formats.v_frac_bits),
                   formats.coefficient_bits, index, "lower converters.dac_bits");
  }
  return program;
}

}  // namespace neuristor
