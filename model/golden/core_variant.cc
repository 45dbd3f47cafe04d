#include "model/golden/core_variant.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

void make_room(int& bits, Word count) {
  while (power_of_2(bits) < count) ++bits;
}

void add_windows(const CoreProgram& program, CoreVariant& variant) {
  variant.has_windows = true;
  Word map_codes = 0;
  for (const ProgramLayer& layer : program.layers) {
    const LayerShape& shape = layer.shape;
    map_codes += shape.inputs();
    if (shape.pool > 1) make_room(variant.row_bits, shape.columns * shape.side() / shape.pool);
  }
  make_room(variant.map_bits, map_codes);
}

// Raises the variant's capacity until it holds the program.
CoreVariant grown(CoreVariant variant, const CoreProgram& program) {
  variant.formats = program.formats;
  variant.dac_bits = program.dac_bits;
  variant.adc_bits = program.adc_bits;
  variant.neuron_kind = program.kind;
  variant.has_learner = program.rule.has_value();
  variant.custom_model = program.custom_model;
  if (!program.layers[0].shape.is_dense()) add_windows(program, variant);
  make_room(variant.row_bits, program.layers[0].shape.inputs());
  make_room(variant.lane_bits, program.lanes);
  Word neurons = 0;
  for (const ProgramLayer& layer : program.layers) {
    make_room(variant.row_bits, layer.readout.inputs());
    neurons += variant.padded(layer.shape.neurons());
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
  return variant;
}

// These go in coarse steps, which cost few gates, so that small networks can share a core.
void fit_counters_and_queues(CoreVariant& variant, const CoreProgram& program) {
  const Word steps = std::max({Word{program.steps}, Word{program.inject_every_steps},
                               program.rule ? program.rule->registers.first_vote_step + 1 : 0});
  variant.step_bits = 8;
  while (power_of_2(variant.step_bits) < steps) variant.step_bits += 4;
  // A learner's counters run for a whole training, and the others' for some samples.
  if (!variant.has_learner) {
    variant.counter_bits =
        std::min(variant.counter_bits, variant.row_bits + variant.address_bits + variant.step_bits);
  }
  Word hidden_groups = 0;
  Word most_groups = 0;
  for (const ProgramLayer& layer : program.layers) {
    const Word groups = variant.padded(layer.shape.neurons()) / variant.lanes();
    if (&layer != &program.layers.back()) hidden_groups += groups;
    most_groups = std::max(most_groups, groups);
  }
  constexpr int kShortQueue = 16;
  if (hidden_groups <= kShortQueue) variant.row_queue_depth = kShortQueue;
  if (most_groups <= kShortQueue) variant.spike_queue_depth = kShortQueue;
}

}  // namespace

std::vector<std::pair<std::string, int>> CoreVariant::parameters() const {
  return {{"VIntBits", formats.v_int_bits},
          {"VFracBits", formats.v_frac_bits},
          {"XFracBits", formats.x_frac_bits},
          {"SigmoidBits", formats.sigmoid_bits},
          {"ReciprocalBits", formats.reciprocal_bits},
          {"CurrentIntBits", formats.current_int_bits},
          {"CurrentFracBits", formats.current_frac_bits},
          {"CoefficientBits", formats.coefficient_bits},
          {"DacBits", dac_bits},
          {"AdcBits", adc_bits},
          {"LaneBits", lane_bits},
          {"LayerBits", layer_bits},
          {"RowBits", row_bits},
          {"AddressBits", address_bits},
          {"ClassBits", class_bits},
          {"NeuronKind", static_cast<int>(neuron_kind)},
          {"Learning", has_learner ? 1 : 0},
          {"Windows", has_windows ? 1 : 0},
          {"MapBits", map_bits},
          {"StepBits", step_bits},
          {"CounterBits", counter_bits},
          {"RowQueueDepth", row_queue_depth},
          {"SpikeQueueDepth", spike_queue_depth},
          {"RowSkipping", row_skipping ? 1 : 0},
          {"EarlyAnswer", early_answer ? 1 : 0}};
}

std::string CoreVariant::systemverilog() const {
  std::string text;
  for (const auto& [name, value] : parameters()) {
    if (name == "StepBits") break;  // The rest are in neuristor_defaults.svh.
    text += fmt::format("localparam int {} = {};\n", name, value);
  }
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
  least.early_answer = program.early_margin > 0;
  CoreVariant variant = grown(least, program);
  fit_counters_and_queues(variant, program);
  return variant;
}

}  // namespace neuristor
