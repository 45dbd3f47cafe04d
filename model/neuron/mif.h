// The memristive integrate-and-fire neuron: its circuit values, and the constants of one step.
#pragma once

#include <array>
#include <cstdint>

#include "model/base/random.h"

namespace neuristor {

enum class Integrator : std::uint8_t { kImplicit, kForwardEuler };

// A capacitor beside two volatile memristors, one to e_rest and one to e_reset.
struct MifSettings {
  double capacitance_pF = 100;
  double r_on_ohm = 1e3;
  double r_off_ohm = 1e5;
  double e_rest_mV = 0;
  double e_reset_mV = 50;
  double v_on_mV = 110;
  double v_off_mV = 5;
  double k_th_mV = 15;
  double tau_ms = 1;
  Integrator integrator = Integrator::kImplicit;
  double variation = 0;  // Among the neurons of an analog chip.
};

struct MifState {
  double v_mV = 0;
  std::array<double, 2> x{};
};

// One step, with conductances in units of G_on - G_off so that g = x + g_off needs no product:
//
//   x_k += rate * ((1 - x_k) * sigmoid((v - on_k) / k_th) - x_k * sigmoid((off_k - v) / k_th))
//   v   += (I / (G_on - G_off) - sum of g_k * (v - e_k)) / (c + (implicit ? g_1 + g_2 : 0))
struct MifStep {
  double rate = 0;
  double k_th_mV = 0;
  std::array<double, 2> e_mV{};
  std::array<double, 2> on_mV{};
  std::array<double, 2> off_mV{};
  double c = 0;
  double g_off = 0;
  double mV_per_uA = 0;  // 1 / (G_on - G_off)
  bool implicit = true;
  MifState rest;

  [[nodiscard]] double lowest_threshold_mV() const;
  [[nodiscard]] double highest_threshold_mV() const;
};

// One real neuron. Its capacitance, resistances, thresholds and time constant each have a
// log-normal factor with mean 1. Its memristors can switch no faster than in one step.
[[nodiscard]] MifSettings varied(MifSettings settings, double step_us, Random& luck);

// Throws an Error if the step would be unstable, or the circuit makes no sense.
[[nodiscard]] MifStep discretise(const MifSettings& settings, double step_us);

}  // namespace neuristor
