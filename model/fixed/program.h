// A chip as the digital core runs it: integer constants, and tiles behind converters.
#pragma once

#include <span>
#include <vector>

#include "neuristor/crossbar/converter.h"
#include "neuristor/crossbar/readout.h"
#include "neuristor/fixed/formats.h"
#include "neuristor/fixed/neuron_words.h"
#include "neuristor/network/chip.h"

namespace neuristor {

struct ProgramLayer {
  Readout readout;
  Scale input_scale;  // From a sum of ADC codes to a current.
  Scale dac_scale;    // From this layer's v to the next layer's DAC codes.
  double dac_step_mV = 0;
  double adc_step_uA = 0;
};

struct Program {
  Formats formats;
  int dac_bits = 0;
  int adc_bits = 0;
  int steps = 0;
  int inject_every_steps = 0;
  NeuronConstants neuron;
  std::vector<ProgramLayer> layers;
  double current_step_uA = 0;
  double input_range = 1;  // The input at the first layer's highest DAC code.
  NoiseSource noise;

  // The first layer's DAC codes. They are not yet clipped to the DAC's bits.
  [[nodiscard]] std::vector<Word> encode(std::span<const float> inputs) const;
  // Each layer's stream of read and converter noise, for the sample with these DAC codes.
  [[nodiscard]] std::vector<Random> noise_for(std::span<const float> dac_codes) const;
  [[nodiscard]] MifState decode(const FixedState& state) const;
};

// Throws an Error, naming the setting to change, if a constant does not fit its register.
[[nodiscard]] NeuronConstants quantise_neuron(const Circuit& circuit, const Formats& formats);

[[nodiscard]] Program quantise(const Chip& chip, const Formats& formats,
                               const ConverterSettings& converters);

}  // namespace neuristor
