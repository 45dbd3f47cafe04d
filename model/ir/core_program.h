// A chip as the digital core runs it: integer constants, and tiles behind converters.
#pragma once

#include <Eigen/Core>
#include <bit>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "model/crossbar/readout.h"
#include "model/ir/mapping.h"
#include "model/ir/rule_words.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

// Gives each sample as the codes that the core's input port takes, frame after frame.
using InputCodes = std::function<std::vector<Word>(int sample)>;

struct CoreWords {
  WordLengths formats;
  ConverterSettings converters;
  int tile_rows = kTileSize;
};

// What a layer's neurons become in the core.
struct LoweredNeurons {
  double lsb_per_uA = 0;  // Of a neuron's input, for the current of its columns.
  double output_lsb = 0;  // What an LSB of its output stands for, on the rows that it drives.
  std::vector<SignalFormat> signals{};
  std::function<NeuronState(int neuron, const FixedState&)> decode{};
  // A neuron's output is its word times the step, plus the offset.
  double output_step = 1;
  double output_offset = 0;
  std::vector<LeakyConstants> leaky{};  // For each neuron, if they have constants of their own.
  Eigen::ArrayXd least_drive{};         // For each, the least input that matters if it is kept up.

  bool gives_spikes = false;

  [[nodiscard]] float output(double word) const {
    return static_cast<float>((word * output_step) + output_offset);
  }
};

struct ProgramLayer {
  Readout readout;
  Scale input_scale;           // From a sum of ADC codes to a current.
  Scale dac_scale;             // From this layer's output to its DAC codes.
  Eigen::ArrayXd dac_step_mV;  // For each row: each source has a step of its own.
  double adc_step_uA = 0;
  LayerWiring wiring;
  LoweredNeurons neurons;
};

// All that the neurons of a core share.
struct CoreNeurons {
  NeuronKind kind = NeuronKind::kMif;
  std::string custom_model{};  // For NeuronKind::kCustom.
  NeuronConstants neuron{};
  ThresholdConstants threshold{};
  bool has_own_synapses = false;  // Each MIF neuron has, and its rows carry v less its rest.
};

struct CoreProgram : CoreNeurons {
  WordLengths formats;
  int dac_bits = 0;
  int adc_bits = 0;
  int steps = 0;
  int inject_every_steps = 0;
  bool has_frames = false;  // Each injection takes new inputs.
  double input_range = 1;   // The input at the first layer's highest DAC code.
  NoiseSource noise;
  std::vector<ProgramLayer> layers{};
  std::optional<Rule> rule{};  // Threshold neurons need one even to classify.
  int lanes = 1;               // They change its speed, and no result. Nor do the next two.
  bool is_fitted = false;      // The core has only the capacity and the features that this needs.
  bool skips_rows = false;
  Word early_margin = 0;  // The lead in score that ends a sample, or 0.
  Word pulse_cycles = 1;  // Of a whole pulse.
  bool has_programmer = false;

  int inputs = 0;
  bool streams = false;            // It gives a class after each step, and keeps its state.
  bool has_unequal_steps = false;  // Each sample has a step for each of its frames.

  [[nodiscard]] std::vector<LayerWiring> wiring() const;
  // Between one class and the next.
  [[nodiscard]] Word most_steps() const {
    if (streams) return 1;
    return has_unequal_steps ? power_of_2(spec::kStepBits) : steps;
  }
  // Of the sample with these input codes.
  [[nodiscard]] int steps_for(std::span<const Word> codes) const {
    return has_unequal_steps || streams ? static_cast<int>(codes.size() / inputs) : steps;
  }
  // The lead is checked after each step whose number has all these bits: at most 64 times.
  [[nodiscard]] Word early_mask() const {
    return static_cast<Word>(std::bit_ceil(static_cast<unsigned>(steps + 63) / 64)) - 1;
  }

  // Such a core takes counts of spikes, and its traces turn them into DAC codes.
  [[nodiscard]] bool has_input_traces() const { return kind == NeuronKind::kThreshold; }
  // A sample as the input port takes it. The codes are not yet clipped to the DAC's bits.
  [[nodiscard]] std::vector<Word> encode(const Dataset& samples, int sample) const;
  // A layer's stream of read and converter noise, which starts anew with each sample.
  [[nodiscard]] Random noise_of(int layer) const { return noise.stream(layer, {}); }
};

// How a graph's neurons reach the core. Each call throws an Error, naming the setting to change, if
// a constant does not fit its register.
class Datapath {
 public:
  virtual ~Datapath() = default;

  [[nodiscard]] virtual CoreNeurons constants(const CoreWords& words) const = 0;
  [[nodiscard]] virtual LoweredNeurons lower(int layer, const MappedNetwork& chip,
                                             const WordLengths& formats) const = 0;
};

// The result has no rule yet. With a chip that has no layers, it only checks the shared constants.
[[nodiscard]] CoreProgram quantise(const NetworkGraph& graph, const MappedNetwork& chip,
                                   const CoreWords& words);

}  // namespace neuristor
