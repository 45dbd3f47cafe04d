#include "model/golden/configuration.h"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

namespace neuristor {
namespace {

// A dense layer is a kernel as large as its map. A layer pools what the one before it sends.
void describe_windows(const CoreProgram& program, std::span<WindowRegisters> windows) {
  Word map_base = 0;
  LayerShape source;
  for (std::size_t index = 0; index < program.layers.size(); ++index) {
    const LayerShape& shape = program.layers[index].shape;
    const Word side = shape.input_side;
    windows[index] = {.last_channel = shape.input_channels - 1,
                      .last_x = side - 1,
                      .plane = side * side,
                      .map_base = map_base,
                      .pool_shift = std::countr_zero(static_cast<unsigned>(source.pool)),
                      .pool_max = flag(source.pooling == Pooling::kMax),
                      .last_tap = (shape.is_dense() ? side : shape.kernel) - 1,
                      .padding = shape.kernel / 2,
                      .step = shape.stride,
                      .last_corner = Word{shape.stride} * (shape.side() - 1)};
    map_base += shape.inputs();
    source = shape;
  }
}

void describe(const CoreProgram& program, const CoreVariant& variant, Registers& values) {
  values.enable = 1;
  values.status.interrupt_enable = power_of_2(spec::kInterruptStatusClassBit);
  values.last_layer = std::ssize(program.layers) - 1;
  values.last_step = program.steps - 1;
  values.last_phase = program.inject_every_steps - 1;
  values.last_input = program.layers.front().shape.inputs() - 1;
  values.frames = program.has_frames ? 1 : 0;
  values.skip_rows = flag(program.skips_rows);
  values.early_margin = program.early_margin;
  if (program.early_margin > 0) values.early_mask = program.early_mask();
  values.neuron = program.neuron;
  values.threshold = program.threshold;
  Word first_address = 0;
  auto registers = values.layers.begin();
  for (const ProgramLayer& layer : program.layers) {
    *registers++ = {.last_neuron = layer.shape.neurons() - 1,
                    .first_address = first_address,
                    .last_block = layer.readout.blocks() - 1,
                    .input_scale = layer.input_scale,
                    .dac_scale = layer.dac_scale};
    first_address += variant.padded(layer.shape.neurons());
  }
  if (variant.has_windows) describe_windows(program, values.windows);
  if (!program.rule) return;
  std::vector<LayerRule> layers = std::move(values.rule.layers);  // The file points into these.
  std::ranges::copy(program.rule->registers.layers, layers.begin());
  values.rule = program.rule->registers;
  values.rule.layers = std::move(layers);
}

}  // namespace

std::vector<RegisterWrite> table_writes(std::span<const FeedbackTables> tables,
                                        const Registers& registers, const CoreVariant& variant) {
  std::vector<RegisterWrite> writes;
  for (std::size_t layer = 0; layer < tables.size(); ++layer) {
    const auto& [readout, feedback] = tables[layer];
    for (Word neuron = 0; neuron < feedback.cols(); ++neuron) {
      const Word address = registers.layers[layer].first_address + neuron;
      for (Word index = 0; index < power_of_2(variant.class_bits); ++index) {
        const bool votes_for = index < readout.rows() && readout(index, neuron) > 0;
        const Word weight = index < feedback.rows() ? Word{feedback(index, neuron)} : 0;
        writes.push_back({spec::kRegFeedback, (address << spec::kFeedbackAddressBit) |
                                                  (index << spec::kFeedbackClassBit) |
                                                  (flag(votes_for) << spec::kFeedbackReadoutBit) |
                                                  low_bits(weight, spec::kFeedbackBits)});
      }
    }
  }
  return writes;
}

std::vector<RegisterWrite> leaky_writes(std::span<const LeakyConstants> neurons, Word first_address,
                                        const CoreVariant& variant) {
  using namespace spec;
  std::vector<RegisterWrite> writes;
  for (Word address = first_address; const LeakyConstants& neuron : neurons) {
    if (variant.has_rise()) writes.push_back({kRegLeakyRiseKept, neuron.rise_kept});
    writes.insert(writes.end(), {{kRegLeakyCurrentLeak, neuron.filter.a_leak},
                                 {kRegLeakyGain, neuron.filter.gain},
                                 {kRegLeakyMembraneLeak, neuron.filter.current_leak},
                                 {kRegLeakyBias, low_bits(neuron.bias, 32)},
                                 {kRegLeakyThreshold, low_bits(neuron.threshold, 32)},
                                 {kRegLeakyReset, low_bits(neuron.reset, 32)},
                                 {kRegLeakyMode, neuron.mode},
                                 {kRegLeakyLoad, address++}});
  }
  return writes;
}

Word address_of(const CoreProgram& program, int layer, int neuron) {
  const CoreVariant variant = variant_for(program);
  Word first = 0;
  for (const ProgramLayer& before : std::span(program.layers).first(layer))
    first += variant.padded(before.shape.neurons());
  // The tiles give a convolution's channels at one position, and then at the next.
  const LayerShape& shape = program.layers[layer].shape;
  const auto [column, position] = std::div(neuron, shape.positions());
  return first + (Word{position} * shape.columns) + column;
}

std::vector<RegisterWrite> configuration_for(const CoreProgram& program) {
  const CoreVariant variant = variant_for(program);
  RegisterFile file(variant);
  describe(program, variant, file.values());
  std::vector<RegisterWrite> writes;
  if (program.rule) writes = table_writes(program.rule->tables, file.values(), variant);
  for (std::size_t layer = 0; layer < program.layers.size(); ++layer) {
    std::vector<LeakyConstants> neurons = program.layers[layer].neurons.leaky;
    neurons.resize(
        variant.padded(std::ssize(neurons)));  // No simulator then sees an unknown value.
    std::ranges::copy(leaky_writes(neurons, file.values().layers[layer].first_address, variant),
                      std::back_inserter(writes));
  }
  std::ranges::copy(file.as_writes(), std::back_inserter(writes));
  return writes;
}

std::vector<RegisterWrite> training_step_writes(const RuleRegisters& rule) {
  std::vector<RegisterWrite> writes{{spec::kRegLabel, rule.label}};
  Word base = spec::kRuleRegBase;
  for (const LayerRule& layer : rule.layers) {
    writes.push_back({base + spec::kRuleRegWidthGain, layer.width.gain});
    writes.push_back({base + spec::kRuleRegWidthShift, layer.width.shift});
    base += spec::kRuleRegStride;
  }
  return writes;
}

bool is_learning_state(const RegisterWrite& write) {
  return write.address == spec::kRegFeedback || write.address == spec::kRegLabel ||
         write.address == spec::kRegLeakyLoad || write.address >= spec::kRuleRegBase;
}

std::vector<InputEvent> events_for(const CoreProgram& program, std::span<const Word> codes) {
  const Word rows = program.layers.front().shape.inputs();
  std::vector<InputEvent> events;
  for (; !codes.empty(); codes = codes.subspan(rows)) {
    for (Word row = 0; row < rows; ++row) {
      if (codes[row] != 0) events.push_back({row, saturate(codes[row], program.dac_bits)});
    }
    if (events.empty() || events.back().is_last) events.emplace_back();  // An empty frame.
    events.back().is_last = true;
  }
  return events;
}

}  // namespace neuristor
