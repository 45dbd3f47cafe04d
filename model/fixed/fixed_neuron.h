// One step of an alpha synapse and its MIF neuron, in the core's integers. docs/fixed-point.md is
// the specification; the fast model and the golden model both compute with this.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "neuristor/fixed/arithmetic.h"
#include "neuristor/fixed/formats.h"

namespace neuristor {

struct FixedState {
  Word a = 0;
  Word current = 0;
  std::array<Word, 2> x{};
  Word v = 0;

  bool operator==(const FixedState&) const = default;
};

// AlphaStep and MifStep, quantised. `on` and `off` are thresholds over k_th; `slope` is 1 / k_th.
struct NeuronConstants {
  Word synapse_leak = 0;
  Word synapse_gain = 0;
  Word slope = 0;
  Word rate = 0;
  std::array<Word, 2> on{};
  std::array<Word, 2> off{};
  std::array<Word, 2> e{};
  Word c = 0;
  Word g_off = 0;
  Word implicit = 0;
  FixedState rest;
};

// Every value that is narrowed to a word. The first six are the bits of the core's trace_clamped.
enum class Signal : std::uint8_t { kInput, kA, kCurrent, kX1, kX2, kV, kDac, kAdc };
inline constexpr int kSignalCount = 8;

class FixedNeuron {
 public:
  FixedNeuron(const Formats& formats, const NeuronConstants& constants);

  // `input` is the synapse's weight or, if `direct`, the current itself. Calls
  // watch(signal, wanted, kept) for each value that could have been clamped.
  template <typename Watch>
  [[nodiscard]] FixedState step(const FixedState& old, Word input, bool direct,
                                Watch& watch) const {
    const auto narrow = [&](Signal signal, Word wanted, int bits) {
      const Word kept = saturate(wanted, bits);
      watch(signal, wanted, kept);
      return kept;
    };
    const auto times = [&](Word value, Word coefficient) {
      return round_shift(value * coefficient, formats_.coefficient_bits);
    };
    const int current_bits = formats_.current_bits();
    FixedState next;

    input = narrow(Signal::kInput, input, current_bits);
    if (direct) {
      next.current = input;
    } else {
      const Word a = narrow(Signal::kA, old.a + input, current_bits);
      const Word change =
          times(a, constants_.synapse_gain) - times(old.current, constants_.synapse_leak);
      next.current = narrow(Signal::kCurrent, old.current + change, current_bits);
      next.a = a - times(a, constants_.synapse_leak);
    }

    const Switching& switching = switching_[old.v + power_of_2(formats_.v_bits() - 1)];
    Word outflow = 0;
    Word divisor = constants_.c;
#pragma GCC unroll 2
    for (int k = 0; k < 2; ++k) {
      const Word drive = round_shift(
          (Word{switching.on[k]} << formats_.x_frac_bits) - (old.x[k] * switching.on_and_off[k]),
          formats_.sigmoid_bits);
      // x cannot go below 0, so a signed word with one more bit clamps it just below 1.
      next.x[k] = narrow(k == 0 ? Signal::kX1 : Signal::kX2,
                         old.x[k] + times(drive, constants_.rate), formats_.x_frac_bits + 1);
      const Word g = next.x[k] + constants_.g_off;
      outflow += g * (old.v - constants_.e[k]);
      divisor += g * constants_.implicit;
    }

    const Word net = next.current - round_shift(outflow, formats_.outflow_shift());
    next.v = narrow(Signal::kV, old.v + divide(net, divisor), formats_.v_bits());
    return next;
  }

 private:
  // The sigmoids depend on v alone, so they are worked out once for each of its values.
  struct Switching {
    std::array<std::int32_t, 2> on;
    std::array<std::int32_t, 2> on_and_off;
  };

  // A current over a conductance, as a voltage.
  [[nodiscard]] Word divide(Word current, Word conductance) const {
    const int bits = formats_.reciprocal_bits;
    const int exponent = 63 - std::countl_zero(static_cast<std::uint64_t>(conductance | 1));
    const Word product = current * reciprocals_[low_bits((conductance << bits) >> exponent, bits)];
    const int shift = exponent + bits - formats_.outflow_shift();
    return shift >= 0 ? round_shift(product, shift) : product * power_of_2(-shift);
  }

  Formats formats_;
  NeuronConstants constants_;
  std::vector<Switching> switching_;
  std::vector<std::int32_t> reciprocals_;
};

}  // namespace neuristor
