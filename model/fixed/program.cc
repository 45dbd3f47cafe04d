#include "neuristor/fixed/program.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "neuristor/base/error.h"

namespace neuristor {
namespace {

struct Register {
  std::string_view meaning;
  int frac_bits;
  int bits;
  std::string_view setting;  // The word length to raise if the value is rounded or cut too much.
};

Word signed_constant(double value, const Register& target) {
  const double limit = std::ldexp(1, target.bits - 1 - target.frac_bits);
  if (std::abs(value) >= limit) {
    throw Error("{} is {:g}, but fixed point holds only up to {:g}; raise {}", target.meaning,
                value, limit, target.setting);
  }
  return saturate(std::llround(std::ldexp(value, target.frac_bits)), target.bits);
}

// A coarsely rounded coefficient would make a different circuit, not just a noisier one.
Word coefficient(double value, const Register& target) {
  constexpr double kWorstRelativeError = 0.05;
  const double limit = std::ldexp(1, target.bits - target.frac_bits);
  if (value > limit) {
    throw Error("{} is {:g}, but the core holds only up to {:g}", target.meaning, value, limit);
  }
  const double exact = std::ldexp(value, target.frac_bits);
  const Word rounded = std::min<Word>(std::llround(exact), power_of_2(target.bits) - 1);
  if (std::abs(static_cast<double>(rounded) - exact) > kWorstRelativeError * exact) {
    throw Error("{} is {:g}, which {} fraction bits miss by more than {:g}%; raise {}",
                target.meaning, value, target.frac_bits, 100 * kWorstRelativeError, target.setting);
  }
  return rounded;
}

Scale make_scale(double factor, int gain_bits, int layer, std::string_view remedy) {
  int exponent = 0;
  std::frexp(factor, &exponent);
  const int longest_shift = (1 << spec::kScaleShiftBits) - 1;
  const int shift = std::min(gain_bits + spec::kScaleHeadroomBits - exponent, longest_shift);
  if (shift < 0) {
    throw Error("layer {} needs a gain of {:g} between number formats, which is too large; {}",
                layer, factor, remedy);
  }
  const Word gain = std::llround(std::ldexp(factor, shift - spec::kScaleHeadroomBits));
  return {.gain = std::min(gain, power_of_2(gain_bits) - 1), .shift = shift};
}

}  // namespace

std::vector<Word> Program::encode(std::span<const float> inputs) const {
  const Converter dac{.bits = dac_bits, .range = input_range};
  std::vector<Word> codes;
  codes.reserve(inputs.size());
  for (const float input : inputs) codes.push_back(dac.steps_in(input));
  return codes;
}

std::vector<Random> Program::noise_for(std::span<const float> dac_codes) const {
  std::vector<Random> streams;
  streams.reserve(layers.size());
  for (int layer = 0; layer < std::ssize(layers); ++layer) {
    streams.push_back(noise.stream(layer, dac_codes));
  }
  return streams;
}

MifState Program::decode(const FixedState& state) const {
  return {.v_mV = std::ldexp(state.v, -formats.v_frac_bits),
          .x = {std::ldexp(state.x[0], -formats.x_frac_bits),
                std::ldexp(state.x[1], -formats.x_frac_bits)}};
}

NeuronConstants quantise_neuron(const Circuit& circuit, const Formats& formats) {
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

Program quantise(const Chip& chip, const Formats& formats, const ConverterSettings& converters) {
  const Circuit& circuit = chip.circuit;
  Program program{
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
  };
  for (int index = 0; index < circuit.layer_count(); ++index) {
    const ChipLayer& layer = chip.layers[index];
    const Converter dac{converters.dac_bits, layer.dac_range_mV * converters.dac_range,
                        converters.dac_noise_lsb};
    const Converter adc{converters.adc_bits, layer.adc_range_uA * converters.adc_range,
                        converters.adc_noise_lsb};
    if (index > 0) {
      program.layers.back().dac_scale =
          make_scale(std::ldexp(1 / dac.step(), -formats.v_frac_bits), formats.coefficient_bits,
                     index, "lower converters.dac_bits");
    }
    program.layers.push_back({
        .readout = Readout(layer.tiles, dac, adc),
        .input_scale = make_scale(adc.step() * chip.column_gain(index) / program.current_step_uA,
                                  formats.coefficient_bits, index,
                                  "raise converters.adc_bits or lower fixed.current_frac_bits"),
        .dac_scale = {},
        .dac_step_mV = dac.step(),
        .adc_step_uA = adc.step(),
    });
  }
  return program;
}

}  // namespace neuristor
