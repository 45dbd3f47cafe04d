#include "sim/eda/gates/gate_simulator.h"

#include <algorithm>
#include <utility>

#include "model/base/random.h"

namespace neuristor {

GateSimulator::GateSimulator(const Netlist& netlist, int power_up_seed) : netlist_(netlist) {
  std::vector<LogicCones::Gate> state_outputs;
  std::vector<LogicCones::Gate> gates;
  // The constants are source 0. Each port is one more, and so is each RAM and each clock gate.
  std::vector<int> sources(netlist.net_count);
  int source_count = 0;
  const auto add_source = [&](const Nets& nets) {
    ++source_count;
    for (const Net net : nets) sources[net] = source_count;
  };
  for (const auto& [name, nets] : netlist.inputs) add_source(nets);

  const std::vector<bool> is_clock = netlist.clock_nets();
  for (const int index : netlist.cells_in_order()) {
    const Instance& cell = netlist.cells[index];
    const CellType& type = netlist.type_of(cell);
    if (type.ram || type.gate) add_source(cell.outputs);
    if (type.ram) {
      memories_.push_back(
          {index, std::vector<std::uint8_t>(cell.outputs.size() << type.ram->read.address.size())});
      continue;
    }
    if (type.gate) {
      branches_.push_back(
          {cell.inputs[type.gate->clock], cell.inputs[type.gate->enable], cell.outputs[0]});
      continue;
    }
    if (is_clock[cell.outputs[0]]) {
      branches_.push_back({cell.inputs[0], 1, cell.outputs[0]});
      sources[cell.outputs[0]] = sources[cell.inputs[0]];
      continue;
    }
    Function function;
    std::ranges::copy(cell.inputs, function.inputs.begin());
    const auto with = [&](TruthTable table) { return Function{table, function.inputs}; };
    const auto state = static_cast<Net>(netlist.net_count + states_.size());
    if (const std::optional<FlipFlop>& flop = type.flip_flop) {
      function.inputs[cell.inputs.size()] = state;
      states_.push_back({state, cell.inputs[type.clock_pin()], with(flop->next_state),
                         with(flop->clear), with(flop->preset)});
    }
    for (std::size_t pin = 0; pin < cell.outputs.size(); ++pin) {
      const TruthTable table = type.outputs[pin].function;
      if (!type.flip_flop) {
        gates.push_back({with(table), static_cast<int>(cell.inputs.size()), cell.outputs[pin]});
        continue;
      }
      // A flip-flop's output follows its state alone, which is what breaks the loops.
      const TruthTable of_state = (table & 1) | (((table >> (1 << cell.inputs.size())) & 1) << 1);
      state_outputs.push_back({{of_state, {state}}, 1, cell.outputs[pin]});
    }
  }
  for (const State& state : states_) sources.push_back(int{sources[state.clock]});
  gates.insert(gates.begin(), state_outputs.begin(), state_outputs.end());
  logic_ = LogicCones(gates, sources);
  ticks_.resize(netlist.net_count);
  ticks_[netlist.clock()] = 1;
  power_up(power_up_seed);
}

void GateSimulator::power_up(int seed) {
  Random random(seed, StreamId::kPowerUpState);
  logic_.set(1, 1);
  for (State& state : states_) {
    logic_.set(state.net, random.bits() & 1);
    for (Function* function : {&state.next, &state.clear, &state.preset})
      *function = logic_.placed(*function);
  }
  for (Memory& memory : memories_) {
    for (std::uint8_t& bit : memory.bits) bit = random.bits() & 1;
  }
  restart_activity();
}

void GateSimulator::drive(std::span<const Net> nets, std::uint64_t bits) {
  for (const Net net : nets) logic_.set(net, std::exchange(bits, bits >> 1) & 1);
}

std::uint64_t GateSimulator::sample(std::span<const Net> nets) const {
  std::uint64_t bits = 0;
  for (int bit = 0; const Net net : nets) bits |= std::uint64_t{logic_.value(net)} << bit++;
  return bits;
}

void GateSimulator::settle(bool in_reset) {
  logic_.update();
  is_in_reset_ = in_reset;
  if (!in_reset) return;
  for (const State& state : states_) {
    if (logic_.evaluate(state.preset) != 0) logic_.set(state.net, 1);
    if (logic_.evaluate(state.clear) != 0) logic_.set(state.net, 0);
  }
  logic_.update();
}

void GateSimulator::pass_clocks() {
  logic_.add_toggles(netlist_.clock(), 2);
  for (const auto [clock, enable, output] : branches_) {
    ticks_[output] = ticks_[clock] & logic_.value(enable);
    logic_.add_toggles(output, 2 * ticks_[output]);
  }
}

void GateSimulator::clock_ram(Memory& memory) {
  const Instance& cell = netlist_.cells[memory.cell];
  const RamPins& pins = *netlist_.type_of(cell).ram;
  const auto level = [&](int pin) { return logic_.value(cell.inputs[pin]); };
  // The word that a port takes, or null.
  const auto word_of = [&](const RamPort& port) -> std::uint8_t* {
    if ((ticks_[cell.inputs[port.clock]] & level(port.enable)) == 0) return nullptr;
    std::size_t address = 0;
    for (int bit = 0; const int pin : port.address) address |= std::size_t{level(pin)} << bit++;
    return &memory.bits[address * pins.data.size()];
  };
  std::uint8_t* written = word_of(pins.write);
  if (const std::uint8_t* read = word_of(pins.read)) {
    // A macro promises nothing about a word that is being written, so that one reads wrongly.
    const std::uint8_t spoilt = read == written ? 1 : 0;
    for (const Net net : cell.outputs) changes_.emplace_back(net, *read++ ^ spoilt);
    ++memory.reads;
  }
  if (written == nullptr) return;
  std::ranges::transform(pins.data, written, level);
  ++memory.writes;
}

void GateSimulator::clock() {
  pass_clocks();
  changes_.clear();
  for (const State& state : states_) {
    if (ticks_[state.clock] == 0) continue;
    if (is_in_reset_ && (logic_.evaluate(state.clear) | logic_.evaluate(state.preset)) != 0)
      continue;
    changes_.emplace_back(state.net, logic_.evaluate(state.next));
  }
  for (Memory& memory : memories_) clock_ram(memory);
  for (const auto& [net, value] : changes_) logic_.set(net, value);
  ++cycles_;
}

void GateSimulator::restart_activity() {
  cycles_ = 0;
  logic_.clear_toggles();
  for (Memory& memory : memories_) memory.reads = memory.writes = 0;
}

NetValues GateSimulator::values() const {
  NetValues by_net(netlist_.net_count);
  for (Net net = 0; net < netlist_.net_count; ++net) by_net[net] = logic_.value(net);
  return by_net;
}

GateActivity GateSimulator::activity() const {
  GateActivity activity{cycles_};
  for (Net net = 0; net < netlist_.net_count; ++net) {
    activity.toggles.push_back(logic_.toggles(net));
    activity.duties.push_back(logic_.value(net));
  }
  activity.duties[netlist_.clock()] = 0.5;
  for (const ClockBranch& branch : branches_)
    activity.duties[branch.output] = activity.toggles[branch.output] / 4 / std::max(cycles_, 1U);
  activity.glitches.resize(netlist_.net_count);
  activity.reads.resize(netlist_.cells.size());
  activity.writes.resize(netlist_.cells.size());
  for (const Memory& memory : memories_) {
    activity.reads[memory.cell] = memory.reads;
    activity.writes[memory.cell] = memory.writes;
  }
  return activity;
}

}  // namespace neuristor
