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

}  // namespace

std::string CoreVariant::systemverilog() const {
  std::string text;
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{
           {"VIntBits", formats.v_int_bits},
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
           {"MapBits", map_bits}}) {
    text += fmt::format("localparam int {} = {};\n", name, value);
  }
  if (!custom_model.empty())
    text += fmt::format("`define NEURISTOR_CUSTOM_UPDATE {}_update\n", custom_model);
  return text;
}

CoreVariant variant_for(const CoreProgram& program) {
  CoreVariant variant{.formats = program.formats,
                      .dac_bits = program.dac_bits,
                      .adc_bits = program.adc_bits,
                      .neuron_kind = program.kind,
                      .has_learner = program.rule.has_value(),
                      .custom_model = program.custom_model};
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

}  // namespace neuristor
