// A chip as the digital core runs it: integer constants, and tiles behind converters.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <functional>
#include "model/crossbar/converter.h"
#include "model/crossbar/readout.h"
#include "model/backend/fixed/word_lengths.h"
#include "model/backend/fixed/neuron_words.h"
#include "model/backend/fixed/rule_words.h"
#include "model/ir/mapping.h"

namespace neuristor {

// Gives each sample as the first layer's DAC codes, frame after frame.
using InputCodes = std::function<std::vector<Word>(int sample)>;

struct ProgramLayer {
  Readout readout;
  Scale input_scale;  // From a sum of ADC codes to a current.
  Scale dac_scale;    // From this layer's v to the next layer's DAC codes.
  double dac_step_mV = 0;
  double adc_step_uA = 0;
  LayerShape shape;
  // Only for leaky neurons: their constants, and what their membranes' words stand for.
  std::vector<LeakyConstants> leaky{};
  double membrane_step = 0;
  Eigen::ArrayXd membrane_rest{};

  [[nodiscard]] double membrane(int neuron, const FixedState& state) const {
    return (static_cast<double>(state.current) * membrane_step) + membrane_rest[neuron];
  }
};

struct CoreProgram {
  WordLengths formats;
  int dac_bits = 0;
  int adc_bits = 0;
  int steps = 0;
  int inject_every_steps = 0;
  NeuronConstants neuron;
  std::vector<ProgramLayer> layers;
  double current_step_uA = 0;
  double input_range = 1;  // The input at the first layer's highest DAC code.
  NoiseSource noise;
  bool has_frames = false;                        // Each injection takes new inputs.
  std::optional<ThresholdConstants> threshold{};  // Only for threshold neurons.
  std::optional<Rule> rule{};                     // Threshold neurons need one even to classify.

  int lanes = 1;  // They change its speed, and no result.

  [[nodiscard]] NeuronKind neuron_kind() const;

  // The first layer's DAC codes. They are not yet clipped to the DAC's bits.
  [[nodiscard]] std::vector<Word> encode(std::span<const float> inputs) const;
  // A layer's stream of read and converter noise, which starts anew with each sample.
  [[nodiscard]] Random noise_of(int layer) const { return noise.stream(layer, {}); }

  [[nodiscard]] SynapseConstants synapse() const;

  [[nodiscard]] MifState decode(const FixedState& state) const;
};

// Throws an Error, naming the setting to change, if a constant does not fit its register.
[[nodiscard]] NeuronConstants quantise_neuron(const NetworkConfig& circuit, const WordLengths& formats);

// A layer with no dac_scale yet, whose sums have `lsb_per_uA` for each uA of its columns.
[[nodiscard]] ProgramLayer converted_layer(const MappedLayer& layer, const LayerShape& shape,
                                           const ConverterSettings& converters, double lsb_per_uA,
                                           int gain_bits, int index);

[[nodiscard]] CoreProgram quantise(const MappedNetwork& chip, const WordLengths& formats,
                               const ConverterSettings& converters);

}  // namespace neuristor
