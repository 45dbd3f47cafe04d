// "tempotron": the neuron of Guetig and Sompolinsky (2006). An input adds a difference of two
// exponentials to v. After its one spike, it takes no more input.
#include "model/neuron/point_neurons.h"

namespace neuristor {
namespace {

constexpr Parameter kSlow{"tempotron.tau_ms", 20, 1e-9, 1e6};
constexpr Parameter kFast{"tempotron.synapse_tau_ms", 5, 1e-9, 1e6};
constexpr Parameter kThreshold{"tempotron.threshold_mV", 25, 0, 1e12};

// Scaled so that 1 uA for one step makes v peak at 1 mV.
struct Tempotron {
  explicit Tempotron(const NeuronSettings& settings)
      : threshold{settings.parameters.as_float(kThreshold), 10} {
    const double slow_ms = settings.parameters[kSlow];
    const double fast_ms = settings.parameters[kFast];
    if (fast_ms >= slow_ms) {
      throw Error("{} ({}) must be below {} ({})", kFast.key, fast_ms, kSlow.key, slow_ms);
    }
    const double peak_ms = slow_ms * fast_ms * std::log(slow_ms / fast_ms) / (slow_ms - fast_ms);
    mV_per_uA =
        static_cast<float>(1 / (std::exp(-peak_ms / slow_ms) - std::exp(-peak_ms / fast_ms)));
    slow_kept = static_cast<float>(std::exp(-settings.step_us / 1e3 / slow_ms));
    fast_kept = static_cast<float>(std::exp(-settings.step_us / 1e3 / fast_ms));
  }

  template <typename Number>
  Number step(std::array<Number, 3>& state, const Number& current_uA) const {
    auto& [v_mV, fast_mV, has_spiked] = state;
    if (v_mV > threshold.level_mV) has_spiked = 1;
    const bool listens = has_spiked == 0.0F;
    if (listens) fast_mV += mV_per_uA * current_uA;
    v_mV = (slow_kept * v_mV) + ((slow_kept - fast_kept) * fast_mV);
    fast_mV *= fast_kept;
    return listens ? threshold.spike_mV(v_mV) : Number(0.0F);
  }

  std::array<float, 3> rest{};
  Threshold threshold;
  float mV_per_uA;
  float slow_kept;
  float fast_kept;
};

const NeuronRegistration kTempotron("tempotron", make_point_neurons<Tempotron>,
                                    {kSlow, kFast, kThreshold});

}  // namespace
}  // namespace neuristor
