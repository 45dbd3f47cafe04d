// "lif": leaky integrate-and-fire. C dv/dt = I - I_leak - C v / tau, and v = 0 after a spike.
#include "neuristor/neuron/point_neurons.h"

namespace neuristor {
namespace {

constexpr Parameter kCapacitance{"lif.capacitance_nF", 20, 1e-9, 1e12};
constexpr Parameter kTau{"lif.tau_ms", 1, 1e-9, 1e12};
constexpr Parameter kLeak{"lif.leak_uA", 0, -1e12, 1e12};
constexpr Parameter kFloor{"lif.floor_mV", -1e6, -1e12, 0};
constexpr Parameter kThreshold{"lif.threshold_mV", 25, 0, 1e12};
constexpr Parameter kWidth{"lif.surrogate_mV", 10, 1e-6, 1e12};

// The step is exact for a current that is constant during it. The floor limits what the leaks
// leave of the old voltage, as in NeuroPack.
struct Lif {
  explicit Lif(const NeuronSettings& settings)
      : threshold{settings.parameters.as_float(kThreshold), settings.parameters.as_float(kWidth)},
        floor_mV(settings.parameters.as_float(kFloor)) {
    const Parameters& values = settings.parameters;
    const double tau_us = values[kTau] * 1e3;
    const double lost = -std::expm1(-settings.step_us / tau_us);
    kept = static_cast<float>(1 - lost);
    mV_per_uA = static_cast<float>(lost * tau_us / values[kCapacitance]);
    leak_mV = mV_per_uA * values.as_float(kLeak);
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

const NeuronRegistration kLif("lif", make_point_neurons<Lif>,
                              {kCapacitance, kTau, kLeak, kFloor, kThreshold, kWidth});

}  // namespace
}  // namespace neuristor
