// The integers that describe a neuron: its state, its constants, and the signals between them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "model/ir/arithmetic.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

enum class NeuronKind : std::uint8_t {
  kMif = spec::kKindMif,
  kThreshold = spec::kKindThreshold,
  kLeaky = spec::kKindLeaky,
  kLeakyRise = spec::kKindLeakyRise,  // With a second synaptic state.
  kCustom = spec::kKindCustom,        // That, with a step which a user has written.
};

struct FixedState {
  Word a = 0;
  Word current = 0;
  std::array<Word, 2> x{};
  Word v = 0;
  Word u = 0;  // A threshold neuron's U, or any other's v.
  // The trace port does not show these: a leaky neuron's second synaptic state, and a custom one's
  // own.
  Word rise = 0;
  Word custom = 0;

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

  bool operator==(const NeuronConstants&) const = default;
};

struct SynapseConstants {
  Word a_leak = 0;
  Word gain = 0;
  Word current_leak = 0;
};

// A threshold neuron keeps Q in `a`, P in `current` and R in `v`. Q's leak and P's gain are the
// synapse's.
struct ThresholdConstants {
  Word trace_leak = 0;
  Word refractory_leak = 0;
  Word refractory_step = 0;
  Word spike_weight = 0;
  Word input_weight = 0;
  Scale input_dac_scale;
};

// Each leaky neuron has its own. It keeps its current in `a` and its membrane in `current`, and
// shows its output in `v`.
struct LeakyConstants {
  static constexpr Word kSpikes = power_of_2(spec::kLeakyModeSpikesBit);
  static constexpr Word kAddsReset = power_of_2(spec::kLeakyModeAddsResetBit);

  SynapseConstants filter;
  Word bias = 0;
  Word threshold = 0;
  Word reset = 0;
  Word mode = 0;
  Word rise_kept = 0;
};

// What the step of a leaky neuron reads.
struct LeakyRegisters {
  const WordLengths& formats;
  const LeakyConstants& own;
  std::array<Word, 2> custom;  // SynapseLeak and SynapseGain, which only a custom step uses.
};

struct Decision {
  Word class_index = 0;
  Word score = 0;  // The winner's.

  bool operator==(const Decision&) const = default;
};

// A tie goes to the lowest class.
[[nodiscard]] inline Decision decision_of(std::span<const Word> scores) {
  const auto best = std::ranges::max_element(scores);
  return {best - scores.begin(), *best};
}

// Every value that is narrowed to a word. The first six are the bits of the core's trace_clamped.
// In a threshold neuron, kX1 is R and kV is U. In a leaky one, kV is the membrane after a reset.
enum class Signal : std::uint8_t { kInput, kA, kCurrent, kX1, kX2, kV, kDac, kAdc };
inline constexpr int kSignalCount = 8;

}  // namespace neuristor
