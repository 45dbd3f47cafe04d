// The settings of the "lif" neuron, and the constants of its step.
#pragma once

#include <cmath>

#include "model/base/registry.h"

namespace neuristor {

inline constexpr Parameter kLifCapacitance{"lif.capacitance_nF", 20, 1e-9, 1e12};
inline constexpr Parameter kLifTau{"lif.tau_ms", 1, 1e-9, 1e12};
inline constexpr Parameter kLifLeak{"lif.leak_uA", 0, -1e12, 1e12};
inline constexpr Parameter kLifFloor{"lif.floor_mV", -1e6, -1e12, 0};
inline constexpr Parameter kLifThreshold{"lif.threshold_mV", 25, 0, 1e12};
inline constexpr Parameter kLifWidth{"lif.surrogate_mV", 10, 1e-6, 1e12};

// It is exact for a current that is constant during the step.
struct LifStep {
  LifStep(const Parameters& values, double step_us)
      : lost(-std::expm1(-step_us / (values[kLifTau] * 1e3))),
        mV_per_uA(lost * (values[kLifTau] * 1e3) / values[kLifCapacitance]) {}

  double lost;  // The part of the voltage that one step takes away.
  double mV_per_uA;
};

}  // namespace neuristor
