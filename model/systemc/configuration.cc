#include "neuristor/systemc/configuration.h"

#include <algorithm>
#include <utility>

namespace neuristor {
namespace {

void describe(const Program& program, Registers& values) {
  values.enable = 1;
  values.last_layer = std::ssize(program.layers) - 1;
  values.last_step = program.steps - 1;
  values.last_phase = program.inject_every_steps - 1;
  values.last_input = program.layers.front().readout.inputs() - 1;
  values.frames = program.has_frames ? 1 : 0;
  values.neuron = program.neuron;
  values.threshold = program.threshold.value_or(ThresholdConstants{});
  Word first_address = 0;
  auto registers = values.layers.begin();
  for (const ProgramLayer& layer : program.layers) {
    *registers++ = {.last_neuron = layer.readout.outputs() - 1,
                    .first_address = first_address,
                    .last_block = layer.readout.blocks() - 1,
                    .input_scale = layer.input_scale,
                    .dac_scale = layer.dac_scale};
    first_address += layer.readout.outputs();
  }
  if (!program.rule) return;
  std::vector<LayerRule> layers = std::move(values.rule.layers);  // The file points into these.
  std::ranges::copy(program.rule->registers.layers, layers.begin());
  values.rule = program.rule->registers;
  values.rule.layers = std::move(layers);
}

std::vector<RegisterWrite> table_writes(const Rule& rule) {
  std::vector<RegisterWrite> writes;
  Word address = 0;
  for (const auto& [readout, feedback] : rule.tables) {
    for (Word neuron = 0; neuron < feedback.cols(); ++neuron, ++address) {
      for (Word index = 0; index < feedback.rows(); ++index) {
        const Word votes_for = readout.size() > 0 && readout(index, neuron) > 0 ? 1 : 0;
        writes.push_back(
            {spec::kRegFeedback, (address << spec::kFeedbackAddressBit) |
                                     (index << spec::kFeedbackClassBit) |
                                     (votes_for << spec::kFeedbackReadoutBit) |
                                     low_bits(feedback(index, neuron), spec::kFeedbackBits)});
      }
    }
  }
  return writes;
}

}  // namespace

std::vector<RegisterWrite> configuration_for(const Program& program) {
  RegisterFile file(variant_for(program));
  describe(program, file.values());
  std::vector<RegisterWrite> writes;
  if (program.rule) writes = table_writes(*program.rule);
  std::vector<Word> addresses = file.addresses();
  static_assert(spec::kRegEnable == 0, "reversing the order must put the enable last");
  std::ranges::reverse(addresses);
  for (const Word address : addresses) {
    if (const Word data = file.read(address); data != 0) writes.push_back({address, data});
  }
  return writes;
}

std::vector<RegisterWrite> lesson_writes(const RuleRegisters& rule) {
  std::vector<RegisterWrite> writes{{spec::kRegLabel, rule.label}};
  Word base = spec::kRuleRegBase;
  for (const LayerRule& layer : rule.layers) {
    writes.push_back({base + spec::kRuleRegWidthGain, layer.width.gain});
    writes.push_back({base + spec::kRuleRegWidthShift, layer.width.shift});
    base += spec::kLayerRegStride;
  }
  return writes;
}

bool is_learning_state(const RegisterWrite& write) {
  return write.address == spec::kRegFeedback || write.address == spec::kRegLabel ||
         write.address >= spec::kRuleRegBase;
}

}  // namespace neuristor
