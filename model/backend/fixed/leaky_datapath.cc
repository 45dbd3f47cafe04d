#include "model/backend/fixed/leaky_datapath.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "model/base/parallel.h"
#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

// A current is kept as what it adds to the membrane, in the neuron with the largest gain, over that
// neuron's gain register.
struct LayerUnits {
  double largest_gain;
  double membrane;  // What 1 stands for in the format of a current.
};

// Slow filters add up many small inputs, which would round to nothing. A lower gain makes those
// larger, as far as its own precision and the range of the current allow.
double gain_after_filters(const LeakyStep& step, const WordLengths& formats) {
  constexpr double kLargestCurrent = 8;  // That holds a membrane at its threshold.
  const double wanted = std::max({(step.rise_leak * step.current_leak).maxCoeff(),
                                  step.leak.maxCoeff() / kLargestCurrent,
                                  std::ldexp(1, -formats.coefficient_bits / 2)});
  return std::exp2(std::ceil(std::log2(wanted)));
}

// The most that a current or a membrane could reach, for each unit of a steady input.
double largest_response(const LeakyStep& step, double largest_gain, int steps) {
  const auto held = [&](const Eigen::ArrayXd& leak) -> Eigen::ArrayXd {
    return (leak > 0).select(leak.inverse(), steps);
  };
  const Eigen::ArrayXd of_current = held(step.rise_leak) * held(step.current_leak);
  return (of_current * (step.gain * step.input_gain * held(step.leak)).max(largest_gain))
      .maxCoeff();
}

// The unit is the largest finite threshold or, with none, what leaves room for the most that the
// tiles can give.
LayerUnits units_of(const LeakyLayer& layer, double largest_drive, int steps,
                    const WordLengths& formats) {
  const LeakyStep& step = layer.step;
  const Eigen::ArrayXd gain = step.gain * step.input_gain;
  const bool spikes = step.threshold.isFinite().any();
  const double highest_fraction =
      std::min(1 - std::ldexp(1, -formats.coefficient_bits),
               layer.has_filters && spikes ? gain_after_filters(step, formats) : 1);
  const double largest_gain = gain.maxCoeff() > 0 ? gain.maxCoeff() / highest_fraction : 1;
  const double unit =
      spikes ? step.threshold.isFinite().select(step.threshold - step.rest, 0).abs().maxCoeff()
             : std::ldexp(largest_drive * largest_response(step, largest_gain, steps),
                          1 - formats.current_int_bits);
  return {largest_gain, unit > 0 && std::isfinite(unit) ? unit : 1};
}

std::vector<LeakyConstants> constants_of(const LeakyLayer& layer, const LayerUnits& units,
                                         const WordLengths& formats) {
  const LeakyStep& step = layer.step;
  const auto part = [&](double value, std::string_view meaning) {
    return fraction(value, fmt::format("{} of {}", meaning, layer.title), formats);
  };
  const auto level = [&](double value, std::string_view meaning) {
    return signed_constant(
        value / units.membrane,
        {fmt::format("{} of {}, over its largest threshold,", meaning, layer.title),
         formats.current_frac_bits, formats.current_bits(), "fixed.current_int_bits"});
  };
  std::vector<LeakyConstants> neurons(layer.bias.size());
  for (Eigen::Index index = 0; index < layer.bias.size(); ++index) {
    LeakyConstants& neuron = neurons[index];
    neuron.filter = {
        part(step.current_leak[index], "a synapse's decay"),
        part(step.gain[index] * step.input_gain[index] / units.largest_gain, "a relative gain"),
        part(step.leak[index], "a membrane's decay")};
    if (const double leak = step.rise_leak[index]; leak < 1) {
      neuron.rise_kept = power_of_2(formats.coefficient_bits) - part(leak, "a rise's decay");
    }
    neuron.bias = level(layer.bias[index] * units.largest_gain, "a bias");
    if (!step.spikes()) continue;
    neuron.mode = LeakyConstants::kSpikes | (step.adds_reset ? LeakyConstants::kAddsReset : 0);
    if (std::isinf(step.threshold[index])) {
      neuron.threshold = power_of_2(formats.current_bits() - 1) - 1;  // No membrane is above it.
      continue;
    }
    neuron.threshold = level(step.threshold[index] - step.rest[index], "a threshold");
    neuron.reset = level(step.reset[index] - (step.adds_reset ? 0 : step.rest[index]), "a reset");
  }
  return neurons;
}

// It moves a membrane a tenth of the way to its threshold or, where the membrane is the output, by
// one of that output's steps.
Eigen::ArrayXd least_drive(const LeakyStep& step, int steps, double output_step) {
  constexpr double kPartOfThreshold = 0.1;
  const auto held_steps = [&](const Eigen::ArrayXd& leak) -> Eigen::ArrayXd {
    return leak.inverse().min(steps);
  };
  const Eigen::ArrayXd gain = step.gain * step.input_gain * held_steps(step.rise_leak) *
                              held_steps(step.current_leak) * held_steps(step.leak);
  if (step.spikes()) return kPartOfThreshold * (step.threshold - step.rest).abs() / gain;
  return output_step / gain;
}

class LeakyDatapath final : public Datapath {
 public:
  explicit LeakyDatapath(LeakyChain chain) : chain_(std::move(chain)) {}

  [[nodiscard]] CoreNeurons constants(const CoreWords& words) const override {
    if (chain_.custom_model.empty()) {
      const bool rises = std::ranges::any_of(
          chain_.layers, [](const LeakyLayer& layer) { return (layer.step.rise_leak < 1).any(); });
      return {.kind = rises ? NeuronKind::kLeakyRise : NeuronKind::kLeaky};
    }
    const auto own = [&](int index) {
      return fraction(chain_.custom_constants[index],
                      fmt::format("constant {} of the {} neuron", index, chain_.custom_model),
                      words.formats);
    };
    CoreNeurons core{NeuronKind::kCustom, chain_.custom_model};
    core.neuron.synapse_leak = own(0);
    core.neuron.synapse_gain = own(1);
    return core;
  }

  [[nodiscard]] LoweredNeurons lower(int index, const MappedNetwork& chip,
                                     const WordLengths& formats) const override {
    LoweredNeurons neurons =
        lower_leaky(chain_.layers[index], chip.layers[index], chain_.steps, formats);
    if (neurons.gives_spikes) neurons.output_lsb = chain_.spike_size;
    return neurons;
  }

 private:
  LeakyChain chain_;
};

}  // namespace

LoweredNeurons lower_leaky(const LeakyLayer& layer, const MappedLayer& tiles, int steps,
                           const WordLengths& formats) {
  const double drive_uA = tiles.column_uA();
  const double largest_uA =
      tiles.adc_range_uA * parts_of(tiles.tiles.inputs, tiles.tiles.size.rows);
  const LayerUnits units =
      units_of(layer, (largest_uA / drive_uA) + layer.bias.abs().maxCoeff(), steps, formats);
  const double step = std::ldexp(units.membrane, -formats.current_frac_bits);
  const int bits = formats.current_bits();
  const bool spikes = layer.step.spikes();
  LoweredNeurons neurons{.lsb_per_uA = units.largest_gain / drive_uA / step,
                         .output_lsb = 1,
                         .signals = {{Signal::kInput, "drive", bits, step},
                                     {Signal::kA, "current", bits, step},
                                     {Signal::kCurrent, "membrane", bits, step},
                                     {Signal::kV, "after_reset", bits, step}},
                         .decode =
                             [=, rest = layer.step.rest](int neuron, const FixedState& state) {
                               return NeuronState{
                                   {(static_cast<double>(state.current) * step) + rest[neuron]},
                                   spikes && state.v > 0};
                             },
                         .leaky = constants_of(layer, units, formats),
                         .gives_spikes = spikes};
  if (!spikes) {
    // The output is the membrane's top bits. They round down, so they stand for their middle.
    neurons.output_lsb = neurons.output_step = std::ldexp(step, bits - formats.v_bits());
    neurons.output_offset = (neurons.output_step / 2) + layer.step.rest[0];
  }
  neurons.least_drive = least_drive(layer.step, steps, neurons.output_step);
  return neurons;
}

std::shared_ptr<const Datapath> leaky_datapath(LeakyChain chain) {
  return std::make_shared<LeakyDatapath>(std::move(chain));
}

}  // namespace neuristor
