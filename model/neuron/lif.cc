// "lif": leaky integrate-and-fire. C dv/dt = I - I_leak - C v / tau, and v = 0 after a spike.
#include "model/neuron/lif.h"

#include "model/neuron/leaky_form.h"
#include "model/neuron/point_neurons.h"

namespace neuristor {
namespace {

// The floor limits what the leaks leave of the old voltage, as in NeuroPack.
struct Lif {
  explicit Lif(const NeuronSettings& settings)
      : threshold{settings.parameters.as_float(kLifThreshold),
                  settings.parameters.as_float(kLifWidth)},
        floor_mV(settings.parameters.as_float(kLifFloor)) {
    const Parameters& values = settings.parameters;
    const LifStep exact(values, settings.step_us);
    kept = static_cast<float>(1 - exact.lost);
    mV_per_uA = static_cast<float>(exact.mV_per_uA);
    leak_mV = mV_per_uA * values.as_float(kLifLeak);
  }

  template <typename Number>
  Number step(std::array<Number, 1>& state, const Number& current_uA) const {
    auto& [v_mV] = state;
    if (v_mV > threshold.level_mV) v_mV = 0;
    v_mV = (kept * v_mV) - leak_mV;
    if (v_mV < floor_mV) v_mV = floor_mV;
    v_mV += mV_per_uA * current_uA;
    return threshold.spike_mV(v_mV);
  }

  std::array<float, 1> rest{};
  Threshold threshold;
  float floor_mV;
  float kept;
  float mV_per_uA;
  float leak_mV;
};

LeakyForm leaky_form(const NeuronSettings& settings) {
  const LifStep step(settings.parameters, settings.step_us);
  LeakyForm form{step.lost, step.mV_per_uA, settings.parameters[kLifThreshold]};
  for (const Parameter& parameter : {kLifLeak, kLifFloor}) {
    if (settings.parameters[parameter] == parameter.default_value) continue;
    form.obstacle = fmt::format("the core's leaky neurons have no {}", parameter.key);
  }
  return form;
}

const LeakyFormRegistration kLifForm("lif", leaky_form);
const NeuronRegistration kLif("lif", make_point_neurons<Lif>,
                              {kLifCapacitance, kLifTau, kLifLeak, kLifFloor, kLifThreshold,
                               kLifWidth});

}  // namespace
}  // namespace neuristor
