// The word lengths of the digital core. rtl/pkg/neuristor_pkg.sv derives the same widths.
#pragma once

#include "model/base/core_spec.h"

namespace neuristor {

// Whole bits include the sign. Voltages are in mV, and currents in mV times (G_on - G_off). The
// defaults are what `neuristor search` finds for memprop-fashion, from kWidestWords.
struct WordLengths {
  int v_int_bits = 10;
  int v_frac_bits = 2;
  int x_frac_bits = 16;
  int sigmoid_bits = 10;
  int reciprocal_bits = 8;
  int current_int_bits = 10;
  int current_frac_bits = 11;
  int coefficient_bits = 12;

  [[nodiscard]] int v_bits() const { return v_int_bits + v_frac_bits; }
  [[nodiscard]] int current_bits() const { return current_int_bits + current_frac_bits; }
  // z is a voltage over k_th.
  [[nodiscard]] int z_frac_bits() const { return sigmoid_bits - 2; }
  [[nodiscard]] int z_bits() const { return v_int_bits + z_frac_bits(); }
  [[nodiscard]] int c_bits() const { return spec::kCapacitanceIntBits + x_frac_bits; }
  // From a conductance times a voltage to a current.
  [[nodiscard]] int outflow_shift() const { return x_frac_bits + v_frac_bits - current_frac_bits; }

  bool operator==(const WordLengths&) const = default;
};

// Also the default for threshold neurons, whose U is of the order of 1.
inline constexpr WordLengths kWidestWords{.v_frac_bits = 6,
                                          .x_frac_bits = 20,
                                          .sigmoid_bits = 14,
                                          .reciprocal_bits = 12,
                                          .current_frac_bits = 14,
                                          .coefficient_bits = 16};

// Throws an Error for word lengths that do not go together.
void check_formats(const WordLengths& formats);

}  // namespace neuristor
