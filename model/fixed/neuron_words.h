// The integers that describe a neuron: its state, its constants, and the signals between them.
#pragma once

#include <array>
#include <cstdint>

#include "neuristor/fixed/arithmetic.h"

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

}  // namespace neuristor
