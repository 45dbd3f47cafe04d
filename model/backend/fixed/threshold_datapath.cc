#include "model/backend/fixed/threshold_datapath.h"

#include <cmath>
#include <string_view>

#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

class ThresholdDatapath final : public Datapath {
 public:
  explicit ThresholdDatapath(ThresholdConfig config) : config_(std::move(config)) {}

  [[nodiscard]] CoreNeurons constants(const CoreWords& words) const override {
    const WordLengths& formats = words.formats;
    const ThresholdSettings& settings = config_.settings;
    const int bits = formats.coefficient_bits;
    const auto leak = [&](double tau_ms, std::string_view meaning) {
      return fraction(config_.leak(tau_ms), meaning, formats);
    };
    const auto spike_weight = [&](int layer) {
      return coefficient(
          config_.spike_weight(layer),
          {"what one spike adds to Q", formats.current_frac_bits, bits, "fixed.current_frac_bits"});
    };
    const Converter dac{words.converters.dac_bits, words.converters.dac_range};

    CoreNeurons core{.kind = NeuronKind::kThreshold};
    core.threshold = {
        .trace_leak = leak(settings.tau_p_ms, "P's decay in one step"),
        .refractory_leak = leak(settings.tau_r_ms, "R's decay in one step"),
        .refractory_step = signed_constant(
            settings.refractory,
            {"threshold.refractory", formats.v_frac_bits, formats.v_bits(), "fixed.v_int_bits"}),
        .spike_weight = spike_weight(1),
        .input_weight = spike_weight(0),
        .input_dac_scale = make_scale(std::ldexp(1 / dac.step(), -formats.current_frac_bits), bits,
                                      0, "lower converters.dac_bits")};
    core.neuron.synapse_leak = leak(settings.tau_q_ms, "Q's decay in one step");
    core.neuron.synapse_gain = core.threshold.trace_leak;
    return core;
  }

  [[nodiscard]] LoweredNeurons lower(int layer, const MappedNetwork& chip,
                                     const WordLengths& formats) const override {
    const double trace_step = std::ldexp(1, -formats.current_frac_bits);
    const double u_step = std::ldexp(1, -formats.v_frac_bits);
    return {.lsb_per_uA = 1 / chip.layers[layer].column_uA() / u_step,
            .output_lsb = trace_step,
            .signals = {{Signal::kA, "q", formats.current_bits(), trace_step},
                        {Signal::kCurrent, "p", formats.current_bits(), trace_step},
                        {Signal::kInput, "drive", formats.v_bits(), u_step},
                        {Signal::kV, "u", formats.v_bits(), u_step},
                        {Signal::kX1, "r", formats.v_bits(), u_step}},
            .decode =
                [=](int /*neuron*/, const FixedState& state) {
                  return NeuronState{{static_cast<double>(state.u) * u_step}, state.u > 0};
                },
            .output_step = u_step};
  }

 private:
  ThresholdConfig config_;
};

}  // namespace

std::shared_ptr<const Datapath> threshold_datapath(const ThresholdConfig& config) {
  return std::make_shared<ThresholdDatapath>(config);
}

}  // namespace neuristor
