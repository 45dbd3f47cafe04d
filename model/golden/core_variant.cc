#include "model/golden/core_variant.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "model/base/error.h"

#include "model/golden/router_layout.h"

namespace neuristor {
namespace {

void make_room(int& bits, Word count) {
  while (power_of_2(bits) < count) ++bits;
}

void add_windows(std::span<const LayerWiring> layers, CoreVariant& variant) {
  variant.has_windows = true;
  Word map_codes = 0;
  for (const LayerWiring& layer : layers) {
    map_codes += layer.feeds[0].grid.size();
    if (layer.pool > 1) make_room(variant.row_bits, Word{layer.columns()} * layer.outputs().width);
  }
  make_room(variant.map_bits, map_codes);
}

void add_router(const CoreProgram& program, CoreVariant& variant) {
  const RouterLayout layout = router_layout(program.inputs, program.wiring(), variant);
  variant.projection_bits = 1;
  make_room(variant.projection_bits, std::ssize(layout.projections));
  make_room(variant.layer_bits, std::ssize(layout.populations));
  if (program.is_fitted) variant.map_bits = variant.lane_bits + 1;
  make_room(variant.map_bits, layout.map_groups * variant.lanes());
  for (const ProgramLayer& layer : program.layers) {
    const LayerWiring& wiring = layer.wiring;
    make_room(variant.grid_bits, std::max(wiring.neurons.height, wiring.neurons.width));
    if (wiring.pool > 1) {
      variant.grid_bits = std::max(variant.grid_bits, 2);
      make_room(variant.row_bits, variant.padded(wiring.columns()) * wiring.outputs().width);
    }
    for (const Feed& feed : wiring.feeds) {
      make_room(variant.delay_bits, feed.delay_steps + 1);
      make_room(variant.grid_bits, feed.largest_axis_value() + 1);
      make_room(variant.row_bits, feed.grid.width);
    }
  }
}

// The smallest block that brings each layer its rows.
void add_wiring(const CoreProgram& program, CoreVariant& variant) {
  const std::vector<LayerWiring> layers = program.wiring();
  const bool is_simple = is_chain(layers) && !program.has_own_synapses;
  const auto is_dense = [](const LayerWiring& layer) {
    return layer.positions() == 1 && layer.feeds[0].takes_all();
  };
  if (is_simple && std::ranges::all_of(layers, is_dense)) return;
  const bool fits_windows = is_simple && program.kind == NeuronKind::kMif && program.lanes == 1 &&
                            layers.size() <= spec::kWindowLayers &&
                            layers[0].feeds[0].grid.width <= 1 << spec::kSideBits;
  if (fits_windows) {
    add_windows(layers, variant);
  } else {
    add_router(program, variant);
  }
}

void add_whole_pulses(const CoreProgram& program, const Rule& rule, CoreVariant& variant) {
  variant.has_whole_pulses = true;
  variant.carry_bits = rule.carry_bits;
  if (rule.carry_bits == 0) return;
  Word words = 0;
  for (const ProgramLayer& layer : program.layers)
    words += variant.carry_words(layer.readout.inputs(), layer.readout.outputs());
  variant.fit_carries(words);
  if (variant.carry_bank_bits > spec::kMostCarryBankBits) {
    throw Error("the carries need {} words of RAM, and the core has at most {}; raise core.lanes",
                words, power_of_2(spec::kMostCarryBankBits + spec::kBankIndexBits));
  }
}

using Assignments = std::vector<std::pair<std::string, int>>;

Assignments defaults_of(const CoreVariant& variant) {
  return {{"StepBits", variant.step_bits},
          {"CounterBits", variant.counter_bits},
          {"RowQueueDepth", variant.row_queue_depth},
          {"SpikeQueueDepth", variant.spike_queue_depth},
          {"RowSkipping", variant.row_skipping ? 1 : 0},
          {"EarlyAnswer", variant.early_answer ? 1 : 0},
          {"Streaming", variant.streaming ? 1 : 0},
          {"ProjectionBits", variant.projection_bits},
          {"DelayBits", variant.delay_bits},
          {"GridBits", variant.grid_bits},
          {"OwnSynapses", variant.has_own_synapses ? 1 : 0},
          {"TileRowBits", variant.tile_row_bits},
          {"WholePulses", variant.has_whole_pulses ? 1 : 0},
          {"CarryBits", variant.carry_bits},
          {"CarryBankBits", variant.carry_bank_bits},
          {"CarryBanks", variant.carry_banks},
          {"Programmer", variant.has_programmer ? 1 : 0}};
}

// The first release's.
Assignments config_of(const CoreVariant& variant) {
  const WordLengths& formats = variant.formats;
  return {{"VIntBits", formats.v_int_bits},
          {"VFracBits", formats.v_frac_bits},
          {"XFracBits", formats.x_frac_bits},
          {"SigmoidBits", formats.sigmoid_bits},
          {"ReciprocalBits", formats.reciprocal_bits},
          {"CurrentIntBits", formats.current_int_bits},
          {"CurrentFracBits", formats.current_frac_bits},
          {"CoefficientBits", formats.coefficient_bits},
          {"DacBits", variant.dac_bits},
          {"AdcBits", variant.adc_bits},
          {"LaneBits", variant.lane_bits},
          {"LayerBits", variant.layer_bits},
          {"RowBits", variant.row_bits},
          {"AddressBits", variant.address_bits},
          {"ClassBits", variant.class_bits},
          {"NeuronKind", static_cast<int>(variant.neuron_kind)},
          {"Learning", variant.has_learner ? 1 : 0},
          {"Windows", variant.has_windows ? 1 : 0},
          {"MapBits", variant.map_bits}};
}

std::string lines_for(const Assignments& assignments) {
  std::string text;
  for (const auto& [name, value] : assignments)
    text += fmt::format("localparam int {} = {};\n", name, value);
  return text;
}

// Raises the variant's capacity until it holds the program.
CoreVariant grown(CoreVariant variant, const CoreProgram& program) {
  variant.formats = program.formats;
  variant.dac_bits = program.dac_bits;
  variant.adc_bits = program.adc_bits;
  variant.neuron_kind = program.kind;
  variant.has_learner = program.rule.has_value();
  variant.custom_model = program.custom_model;
  variant.has_own_synapses = program.has_own_synapses;
  variant.tile_row_bits = static_cast<int>(std::bit_width(
                              static_cast<unsigned>(program.layers[0].readout.block_rows()))) -
                          1;
  make_room(variant.row_bits, program.inputs);
  make_room(variant.lane_bits, program.lanes);
  add_wiring(program, variant);
  Word neurons = 0;
  for (const ProgramLayer& layer : program.layers) {
    make_room(variant.row_bits, layer.readout.inputs());
    neurons += variant.padded(layer.wiring);
  }
  make_room(variant.layer_bits, std::ssize(program.layers));
  make_room(variant.address_bits, neurons);
  const Word classes = program.rule ? program.rule->registers.last_class + 1
                                    : program.layers.back().readout.outputs();
  make_room(variant.class_bits, classes);
  variant.class_bits = std::max(variant.class_bits, variant.lane_bits + 1);
  variant.address_bits = std::max(variant.address_bits, variant.class_bits + 1);
  constexpr Word kMostRuleNeurons = power_of_2(32 - spec::kFeedbackAddressBit);
  if (variant.has_learner && (program.layers.size() > spec::kRuleLayers ||
                              neurons > kMostRuleNeurons || classes > kMostRuleClasses)) {
    throw Error(
        "the network has {} layers, {} neurons and {} classes; the core learns with at most {}, {} "
        "and {}",
        program.layers.size(), neurons, classes, spec::kRuleLayers, kMostRuleNeurons,
        kMostRuleClasses);
  }
  // A core with the router does not learn.
  if (program.rule && program.rule->has_whole_pulses && !variant.has_router())
    add_whole_pulses(program, *program.rule, variant);
  variant.has_programmer = program.has_programmer;
  return variant;
}

// These go in coarse steps, which cost few gates, so that small networks can share a core.
void fit_counters_and_queues(CoreVariant& variant, const CoreProgram& program) {
  const Word steps = std::max({program.most_steps(), Word{program.inject_every_steps},
                               program.rule ? program.rule->registers.first_vote_step + 1 : 0});
  variant.step_bits = 8;
  while (power_of_2(variant.step_bits) < steps) variant.step_bits += 4;
  // A learner's or a stream's counters run for long, and the others' for some samples.
  if (!variant.has_learner && !program.streams) {
    variant.counter_bits =
        std::min(variant.counter_bits, variant.row_bits + variant.address_bits + variant.step_bits);
  }
  Word hidden_groups = 0;
  Word most_groups = 0;
  for (const ProgramLayer& layer : program.layers) {
    const Word groups = variant.padded(layer.wiring) / variant.lanes();
    if (&layer != &program.layers.back()) hidden_groups += groups;
    most_groups = std::max(most_groups, groups);
  }
  constexpr int kShortQueue = 16;
  // The router takes codes as they come, so its queue only has to cover the pipeline.
  if (hidden_groups <= kShortQueue ||
      (variant.has_router() && variant.neuron_kind != NeuronKind::kMif))
    variant.row_queue_depth = kShortQueue;
  if (most_groups <= kShortQueue) variant.spike_queue_depth = kShortQueue;
}

}  // namespace

void CoreVariant::fit_carries(Word words) {
  constexpr int kSmallBankBits = 8;  // Below this, a macro is mostly periphery.
  int bits = std::max(kSmallBankBits + spec::kBankIndexBits, row_bits - lane_bits);
  make_room(bits, words);
  carry_bank_bits = bits - spec::kBankIndexBits;
  carry_banks = static_cast<int>(((words - 1) >> carry_bank_bits) + 1);
}

std::vector<std::pair<std::string, int>> CoreVariant::parameters() const {
  Assignments all = config_of(*this);
  std::ranges::copy(defaults_of(*this), std::back_inserter(all));
  return all;
}

std::string CoreVariant::defaults_lines() const { return lines_for(defaults_of(*this)); }

std::string CoreVariant::config_lines() const {
  std::string text = lines_for(config_of(*this));
  if (!custom_model.empty())
    text += fmt::format("`define NEURISTOR_CUSTOM_UPDATE neuristor_{}_update\n", custom_model);
  return text;
}

CoreVariant roomy_variant_for(const CoreProgram& program) { return grown({}, program); }

CoreVariant variant_for(const CoreProgram& program) {
  if (!program.is_fitted) return roomy_variant_for(program);
  CoreVariant least{.formats = {}, .layer_bits = 1, .row_bits = 5, .address_bits = 5};
  // A learner's tables are loaded for every class, so this keeps the writes the same for each core.
  if (!program.rule) least.class_bits = 2;
  least.row_skipping = program.skips_rows;
  least.streaming = program.streams;
  least.early_answer = program.early_margin > 0;
  CoreVariant variant = grown(least, program);
  fit_counters_and_queues(variant, program);
  return variant;
}

}  // namespace neuristor
