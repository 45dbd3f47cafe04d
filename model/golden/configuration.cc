#include "model/golden/configuration.h"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

#include "model/golden/router_layout.h"

namespace neuristor {
namespace {

// A dense layer is a kernel as large as its map. A layer pools what the one before it sends.
void describe_windows(const CoreProgram& program, std::span<WindowRegisters> windows) {
  Word map_base = 0;
  LayerWiring source{program.layers[0].wiring.feeds[0].grid, {}};
  for (std::size_t index = 0; index < program.layers.size(); ++index) {
    const LayerWiring& layer = program.layers[index].wiring;
    const Grid map = source.outputs();
    const KernelAxis& axis = layer.feeds[0].down;
    windows[index] = {.last_channel = map.channels - 1,
                      .last_x = map.width - 1,
                      .plane = map.plane(),
                      .map_base = map_base,
                      .pool_shift = std::countr_zero(static_cast<unsigned>(source.pool)),
                      .pool_max = flag(source.pooling == Pooling::kMax),
                      .last_tap = axis.taps - 1,
                      .padding = axis.padding,
                      .step = axis.stride,
                      .last_corner = Word{axis.stride} * (layer.neurons.width - 1)};
    map_base += map.size();
    source = layer;
  }
}

// A layer's values for each neuron, in the order of its addresses. Lanes without a neuron get a
// blank one, so that no simulator sees an unknown value.
template <typename Value, typename ValueOf>
std::vector<Value> by_address(const LayerWiring& layer, const CoreVariant& variant, Value blank,
                              ValueOf value_of) {
  std::vector<Value> values(variant.padded(layer), blank);
  for (int neuron = 0; neuron < layer.neurons.size(); ++neuron)
    values[variant.place_of(layer, neuron)] = value_of(neuron);
  return values;
}

std::vector<FeedbackTables> tables_by_address(const CoreProgram& program,
                                              const CoreVariant& variant) {
  std::vector<FeedbackTables> tables = program.rule->tables;
  for (int layer = 0; auto& [readout, feedback] : tables) {
    const LayerWiring& wiring = program.layers[layer++].wiring;
    if (wiring.positions() == 1) continue;
    const std::vector<int> neurons = by_address(wiring, variant, 0, std::identity());
    readout = readout(Eigen::indexing::all, neurons).eval();
    feedback = feedback(Eigen::indexing::all, neurons).eval();
  }
  return tables;
}

void describe(const CoreProgram& program, const CoreVariant& variant, Registers& values) {
  values.enable = 1;
  values.status.interrupt_enable = power_of_2(spec::kInterruptStatusClassBit);
  values.last_layer = std::ssize(program.layers) - 1;
  values.last_step = program.streams ? 0 : program.steps - 1;
  values.keep_state = flag(program.streams);
  values.last_phase = program.inject_every_steps - 1;
  values.last_input = program.inputs - 1;
  values.frames = program.has_frames ? 1 : 0;
  values.skip_rows = flag(program.skips_rows);
  values.early_margin = program.early_margin;
  if (program.early_margin > 0) values.early_mask = program.early_mask();
  values.neuron = program.neuron;
  values.threshold = program.threshold;
  Word first_address = 0;
  auto registers = values.layers.begin();
  for (const ProgramLayer& layer : program.layers) {
    *registers++ = {.last_neuron = variant.place_of(layer.wiring, layer.wiring.neurons.size() - 1),
                    .first_address = first_address,
                    .last_block = layer.readout.blocks() - 1,
                    .input_scale = layer.input_scale,
                    .dac_scale = layer.dac_scale};
    first_address += variant.padded(layer.wiring);
  }
  if (variant.has_windows) describe_windows(program, values.windows);
  if (!program.rule) return;
  std::vector<LayerRule> layers = std::move(values.rule.layers);  // The file points into these.
  std::ranges::copy(program.rule->registers.layers, layers.begin());
  values.rule = program.rule->registers;
  values.rule.layers = std::move(layers);
  values.pulse_cycles = program.pulse_cycles;
  for (std::size_t layer = 1; variant.carry_bits > 0 && layer < program.layers.size(); ++layer) {
    const Readout& before = program.layers[layer - 1].readout;
    values.rule.layers[layer].first_carry = values.rule.layers[layer - 1].first_carry +
                                            variant.carry_words(before.inputs(), before.outputs());
  }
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
                                 {kRegLeakyBias, low_bits(neuron.bias, 32)}});
    if (variant.is_leaky()) {
      writes.insert(writes.end(), {{kRegLeakyThreshold, low_bits(neuron.threshold, 32)},
                                   {kRegLeakyReset, low_bits(neuron.reset, 32)},
                                   {kRegLeakyMode, neuron.mode}});
    }
    writes.push_back({kRegLeakyLoad, address++});
  }
  return writes;
}

Word address_of(const CoreProgram& program, const CoreVariant& variant, int layer, int neuron) {
  Word first = 0;
  for (const ProgramLayer& before : std::span(program.layers).first(layer))
    first += variant.padded(before.wiring);
  return first + variant.place_of(program.layers[layer].wiring, neuron);
}

std::vector<RegisterWrite> configuration_for(const CoreProgram& program) {
  const CoreVariant variant = variant_for(program);
  RegisterFile file(variant);
  describe(program, variant, file.values());
  std::vector<RegisterWrite> writes;
  if (program.rule)
    writes = table_writes(tables_by_address(program, variant), file.values(), variant);
  if (variant.has_router()) {
    const RouterLayout layout = router_layout(program.inputs, program.wiring(), variant);
    std::ranges::copy(layout.populations, file.values().populations.begin());
    file.values().always_reads = flag(program.layers[0].wiring.has_neurons_as_source());
    std::ranges::copy(projection_writes(layout.projections), std::back_inserter(writes));
  }
  for (std::size_t layer = 0; variant.has_constants() && layer < program.layers.size(); ++layer) {
    const ProgramLayer& own = program.layers[layer];
    const std::vector<LeakyConstants> neurons =
        by_address(own.wiring, variant, LeakyConstants{},
                   [&](int neuron) { return own.neurons.leaky[neuron]; });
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

bool may_be_repeated(const RegisterWrite& write) {
  using namespace spec;
  constexpr std::array<Word, 5> kOnce{kRegFeedback, kRegLabel, kRegLeakyLoad, kRegProjectionLoad,
                                      kRegKeepState};
  return std::ranges::count(kOnce, write.address) == 0 && write.address < kRuleRegBase;
}

std::vector<InputEvent> events_for(const CoreProgram& program, std::span<const Word> codes) {
  const Word rows = program.inputs;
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
