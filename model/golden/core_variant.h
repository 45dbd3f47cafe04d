// What is fixed when the core is built, as against what its registers set.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/ir/core_program.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

// The defaults are those of neuristor_core.
struct CoreVariant {
  WordLengths formats;
  int dac_bits = 0;
  int adc_bits = 0;
  int lane_bits = 0;
  // Capacity, as powers of two: layers, a layer's inputs, neurons in all, and classes.
  int layer_bits = 2;
  int row_bits = 10;
  int address_bits = 8;
  int class_bits = 4;
  NeuronKind neuron_kind = NeuronKind::kMif;
  bool has_learner = false;
  bool has_windows = false;
  int map_bits = 12;           // The codes that the window unit or the router keeps.
  std::string custom_model{};  // For NeuronKind::kCustom.
  int step_bits = spec::kStepBits;
  int counter_bits = spec::kCounterBits;
  int row_queue_depth = spec::kRowQueueDepth;
  int spike_queue_depth = spec::kSpikeQueueDepth;
  bool row_skipping = true;
  bool early_answer = true;
  bool streaming = true;
  int projection_bits = 0;  // 0 for no router.
  int delay_bits = 1;
  int grid_bits = 1;
  bool has_own_synapses = false;
  int tile_row_bits = spec::kTileRowBits;  // A tile has at least 2 to this power rows.
  bool has_whole_pulses = false;
  int carry_bits = 0;
  int carry_bank_bits = 1;  // A bank has 2 to this power words.
  int carry_banks = 1;
  bool has_programmer = false;

  [[nodiscard]] int lanes() const { return 1 << lane_bits; }
  // The addresses that a layer takes up: whole groups.
  [[nodiscard]] Word padded(Word neurons) const { return (neurons + lanes() - 1) & -Word{lanes()}; }
  [[nodiscard]] int block_bits() const { return std::max(1, row_bits - tile_row_bits); }
  [[nodiscard]] int pulse_cycle_bits() const {
    return has_whole_pulses ? spec::kLongPulseBits : spec::kPulseWidthBits;
  }
  [[nodiscard]] int carry_address_bits() const {
    return carry_bits > 0 ? carry_bank_bits + spec::kBankIndexBits : 1;
  }
  // That a layer's carries take up: each group of rows has one for each neuron.
  [[nodiscard]] Word carry_words(Word rows, Word neurons) const {
    return padded(rows) / lanes() * neurons;
  }
  // Gives the carry RAM room for so many words.
  void fit_carries(Word words);
  [[nodiscard]] bool fits_released_ports() const { return !has_whole_pulses && !has_programmer; }
  [[nodiscard]] bool has_router() const { return projection_bits > 0; }
  [[nodiscard]] bool has_constants() const { return is_leaky() || has_own_synapses; }
  [[nodiscard]] bool has_row_skipping() const {
    return row_skipping && !has_learner && !has_windows && !has_router();
  }
  // A layer's addresses: each of its positions starts a group.
  [[nodiscard]] Word padded(const LayerWiring& layer) const {
    return padded(layer.columns()) * layer.positions();
  }
  // Of a neuron within its layer. The tiles give all channels of one position, and then of the
  // next.
  [[nodiscard]] Word place_of(const LayerWiring& layer, int neuron) const {
    return (neuron % layer.positions() * padded(layer.columns())) + (neuron / layer.positions());
  }
  [[nodiscard]] bool has_early_answer() const { return early_answer && !has_learner; }
  [[nodiscard]] bool is_threshold() const { return neuron_kind == NeuronKind::kThreshold; }
  [[nodiscard]] bool has_rise() const { return neuron_kind >= NeuronKind::kLeakyRise; }
  [[nodiscard]] bool is_leaky() const { return neuron_kind >= NeuronKind::kLeaky; }
  [[nodiscard]] int vote_bits() const {
    return is_threshold() ? address_bits + 2 : formats.v_bits();
  }
  [[nodiscard]] int score_bits() const { return vote_bits() + step_bits; }
  [[nodiscard]] int margin_bits() const { return std::min(score_bits(), 32); }

  // Every parameter of neuristor_top.
  [[nodiscard]] std::vector<std::pair<std::string, int>> parameters() const;

  // The lines of neuristor_config.svh and of neuristor_defaults.svh, in rtl/pkg, for this variant.
  [[nodiscard]] std::string config_lines() const;
  [[nodiscard]] std::string defaults_lines() const;
};

// The program's word lengths, and the default capacity unless it needs more. Throws an Error if no
// core can hold it.
[[nodiscard]] CoreVariant roomy_variant_for(const CoreProgram& program);

// The same or, if the program asks for a fitted core, one with no more than it needs.
[[nodiscard]] CoreVariant variant_for(const CoreProgram& program);

}  // namespace neuristor
