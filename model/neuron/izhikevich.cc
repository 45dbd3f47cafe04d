// "izhikevich": the neuron of Izhikevich (2003), in mV and ms, on a membrane of 1 uF.
#include "model/neuron/point_neurons.h"

namespace neuristor {
namespace {

// The defaults are those of a regular-spiking cell.
constexpr Parameter kA{"izhikevich.a_per_ms", 0.02, -10, 10};
constexpr Parameter kB{"izhikevich.b", 0.2, -10, 10};
constexpr Parameter kC{"izhikevich.c_mV", -65, -100, 0};
constexpr Parameter kD{"izhikevich.d", 8, -100, 100};
constexpr Parameter kPeak{"izhikevich.peak_mV", 30, 0, 100};

struct Izhikevich {
  explicit Izhikevich(const NeuronSettings& settings)
      : step_ms(static_cast<float>(settings.step_us / 1e3)),
        a_per_ms(settings.parameters.as_float(kA)),
        b(settings.parameters.as_float(kB)),
        c_mV(settings.parameters.as_float(kC)),
        d(settings.parameters.as_float(kD)),
        threshold{settings.parameters.as_float(kPeak), 50},
        rest{c_mV, b * c_mV} {
    if (step_ms > 1) {
      throw Error("simulation.step_us is {}, but an Izhikevich neuron needs at most 1000",
                  settings.step_us);
    }
  }

  // Forward Euler. It would overshoot from far below rest, where no cell gets to.
  template <typename Number>
  Number step(std::array<Number, 2>& state, const Number& current_uA) const {
    constexpr float kLowest_mV = -90;
    auto& [v_mV, u] = state;
    if (v_mV > threshold.level_mV) {
      v_mV = c_mV;
      u += d;
    }
    const Number dv = (((0.04F * v_mV) + 5.0F) * v_mV) + 140.0F - u + current_uA;
    u += step_ms * a_per_ms * ((b * v_mV) - u);
    v_mV += step_ms * dv;
    if (v_mV < kLowest_mV) v_mV = kLowest_mV;
    return threshold.spike_mV(v_mV);
  }

  float step_ms;
  float a_per_ms;
  float b;
  float c_mV;
  float d;
  Threshold threshold;
  std::array<float, 2> rest;
};

const NeuronRegistration kIzhikevich("izhikevich", make_point_neurons<Izhikevich>,
                                     {kA, kB, kC, kD, kPeak});

}  // namespace
}  // namespace neuristor
