#include "model/backend/fixed/mif_datapath.h"

#include <cmath>
#include <string_view>

#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

class MifDatapath final : public Datapath {
 public:
  explicit MifDatapath(NetworkConfig config) : config_(std::move(config)) {}

  [[nodiscard]] CoreNeurons constants(const CoreWords& words) const override {
    const WordLengths& formats = words.formats;
    const MifStep step = config_.neuron_step();
    const AlphaStep synapse = config_.synapse_step();
    const int x_bits = formats.x_frac_bits;
    const auto voltage = [&](double value_mV, std::string_view meaning) {
      return signed_constant(value_mV,
                             {meaning, formats.v_frac_bits, formats.v_bits(), "fixed.v_int_bits"});
    };

    NeuronConstants neuron;
    if (!config_.is_sequence_network()) {
      neuron.synapse_leak = fraction(synapse.leak, "the synapse's decay in one step", formats);
      neuron.synapse_gain = fraction(synapse.gain, "the synapse's rise in one step", formats);
    }
    neuron.slope = fraction(1 / step.k_th_mV, "1 / neuron.k_th_mV", formats);
    neuron.rate = fraction(step.rate, "simulation.step_us / neuron.tau_ms", formats);
    neuron.c = coefficient(
        step.c, {"C / (step x (G_on - G_off))", x_bits, formats.c_bits(), "fixed.x_frac_bits"});
    neuron.g_off =
        coefficient(step.g_off, {"G_off / (G_on - G_off)", x_bits, x_bits, "fixed.x_frac_bits"});
    neuron.implicit = step.implicit ? 1 : 0;
    neuron.e = {voltage(step.e_mV[0], "neuron.e_rest_mV"),
                voltage(step.e_mV[1], "neuron.e_reset_mV")};
    neuron.rest.v = voltage(step.rest.v_mV, "the resting voltage");

    // With the rounded slope, each threshold stays at its own voltage.
    const double slope = std::ldexp(neuron.slope, -formats.coefficient_bits);
    const Register threshold{"a threshold over neuron.k_th_mV", formats.z_frac_bits(),
                             formats.z_bits(), "fixed.v_int_bits"};
    for (const int k : {0, 1}) {
      neuron.on[k] = signed_constant(step.on_mV[k] * slope, threshold);
      neuron.off[k] = signed_constant(step.off_mV[k] * slope, threshold);
      neuron.rest.x[k] = saturate(std::llround(std::ldexp(step.rest.x[k], x_bits)), x_bits + 1);
    }
    return {.kind = NeuronKind::kMif, .neuron = neuron};
  }

  [[nodiscard]] LoweredNeurons lower(int layer, const MappedNetwork& chip,
                                     const WordLengths& formats) const override {
    const double step_uA =
        std::ldexp(1 / config_.neuron_step().mV_per_uA, -formats.current_frac_bits);
    const double step_mV = std::ldexp(1, -formats.v_frac_bits);
    const double x_step = std::ldexp(1, -formats.x_frac_bits);
    const auto decode = [=](int /*neuron*/, const FixedState& state) {
      const auto real = [](Word word) { return static_cast<double>(word); };
      return NeuronState{{real(state.v) * step_mV, real(state.x[0]) * x_step,
                          real(state.x[1]) * x_step, real(state.current) * step_uA}};
    };
    return {.lsb_per_uA = config_.uA_per_unit(layer) / chip.layers[layer].column_uA() / step_uA,
            .output_lsb = step_mV,
            .signals = {{Signal::kInput, "input_uA", formats.current_bits(), step_uA},
                        {Signal::kA, "a_uA", formats.current_bits(), step_uA},
                        {Signal::kCurrent, "current_uA", formats.current_bits(), step_uA},
                        {Signal::kX1, "x1", formats.x_frac_bits, x_step, false},
                        {Signal::kX2, "x2", formats.x_frac_bits, x_step, false},
                        {Signal::kV, "v_mV", formats.v_bits(), step_mV}},
            .decode = decode,
            .output_step = step_mV};
  }

 private:
  NetworkConfig config_;
};

}  // namespace

std::shared_ptr<const Datapath> mif_datapath(const NetworkConfig& config) {
  return std::make_shared<MifDatapath>(config);
}

}  // namespace neuristor
