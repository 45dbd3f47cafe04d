// "adaptive": a leaky neuron in which each spike starts a current that opposes the next.
#include "neuristor/neuron/point_neurons.h"

namespace neuristor {
namespace {

constexpr Parameter kTau{"adaptive.tau_ms", 1, 1e-6, 1e6};
constexpr Parameter kJump{"adaptive.jump_uA", 0.1, 0, 1e6};

constexpr float kLoad_kohm = 50;

struct Adaptive {
  explicit Adaptive(const NeuronSettings& settings)
      : kept(static_cast<float>(std::exp(-settings.step_us / 1e3 / settings.parameters[kTau]))),
        jump_uA(settings.parameters.as_float(kJump)) {}

  template <typename Number>
  Number step(std::array<Number, 2>& state, const Number& current_uA) const {
    auto& [v_mV, adaptation_uA] = state;
    if (v_mV > threshold.level_mV) {
      v_mV = 0;
      adaptation_uA += jump_uA;
    }
    v_mV = (kept * v_mV) + ((1 - kept) * kLoad_kohm * (current_uA - adaptation_uA));
    adaptation_uA *= kept;
    return threshold.spike_mV(v_mV);
  }

  std::array<float, 2> rest{};
  Threshold threshold{.level_mV = 25, .width_mV = 10};
  float kept;
  float jump_uA;
};

const NeuronRegistration kAdaptive("adaptive", make_point_neurons<Adaptive>, {kTau, kJump});

// Only for the core. There, the adaptation is what the next step first takes off the membrane.
LeakyForm leaky_form(const NeuronSettings& settings) {
  const Adaptive neuron(settings);
  const double leak = 1 - neuron.kept;
  const double threshold_mV = neuron.threshold.level_mV;
  const double jump = leak * kLoad_kohm * neuron.jump_uA / neuron.kept / threshold_mV;
  return {.leak = leak,
          .mV_per_uA = leak * kLoad_kohm,
          .threshold_mV = threshold_mV,
          .custom_constants = {{leak, jump}}};
}

const LeakyFormRegistration kAdaptiveForm("adaptive", leaky_form);

}  // namespace
}  // namespace neuristor
