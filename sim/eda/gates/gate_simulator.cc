#include "sim/eda/gates/gate_simulator.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/base/random.h"

namespace neuristor {

GateSimulator::GateSimulator(const Netlist& netlist, int power_up_seed) : netlist_(netlist) {
  std::vector<Function> gates;
  std::vector<int> input_counts;
  Nets outputs;
  Net nets = netlist.net_count;
  const std::vector<bool> is_clock = netlist.clock_nets();
  for (const int index : netlist.cells_in_order()) {
    const Instance& cell = netlist.cells[index];
    const CellType& type = netlist.type_of(cell);
    if (type.ram) {
      memories_.push_back(
          {index, std::vector<std::uint8_t>(cell.outputs.size() << type.ram->read.address.size())});
      continue;
    }
    if (is_clock[cell.outputs[0]]) {
      branches_.push_back({cell.inputs[type.gate ? type.gate->clock : 0],
                           type.gate ? cell.inputs[type.gate->enable] : 1, cell.outputs[0]});
      continue;
    }
    Function function;
    std::ranges::copy(cell.inputs, function.inputs.begin());
    const auto with = [&](TruthTable table) { return Function{table, function.inputs}; };
    if (const std::optional<FlipFlop>& flop = type.flip_flop) {
      function.inputs[cell.inputs.size()] = nets;
      states_.push_back({nets++, cell.inputs[type.clock_pin()], with(flop->next_state),
                         with(flop->clear), with(flop->preset)});
    }
    for (std::size_t pin = 0; pin < cell.outputs.size(); ++pin) {
      const TruthTable table = type.outputs[pin].function;
      // A flip-flop's output follows its state alone, which is what breaks the loops.
      const TruthTable of_state = (table & 1) | (((table >> (1 << cell.inputs.size())) & 1) << 1);
      gates.push_back(type.flip_flop ? Function{of_state, {nets - 1}} : with(table));
      input_counts.push_back(type.flip_flop ? 1 : static_cast<int>(cell.inputs.size()));
      outputs.push_back(cell.outputs[pin]);
    }
  }
  places_.resize(nets);
  values_.resize(nets);
  ticks_.resize(nets);
  ticks_[netlist.clock()] = 1;
  order_gates(std::move(gates), input_counts, outputs);
  values_[places_[1]] = 1;
  power_up(power_up_seed);
}

void GateSimulator::power_up(int seed) {
  Random random(seed, StreamId::kPowerUpState);
  for (State& state : states_) {
    values_[places_[state.net]] = random.bits() & 1;
    for (Function* function : {&state.next, &state.clear, &state.preset}) {
      for (std::uint32_t& input : function->inputs) input = places_[input];
    }
  }
  for (Memory& memory : memories_) {
    for (std::uint8_t& bit : memory.bits) bit = random.bits() & 1;
  }
  restart_activity();
}

// By level, and within a level by the number of inputs, so that the inner loop has no branch.
void GateSimulator::order_gates(std::vector<Function> gates, const std::vector<int>& input_counts,
                                const Nets& outputs) {
  std::vector<bool> is_waiting(places_.size());
  for (const Net net : outputs) is_waiting[net] = true;
  auto next_source = static_cast<std::uint32_t>(gates.size());
  for (Net net = 0; net < places_.size(); ++net) {
    if (!is_waiting[net]) places_[net] = next_source++;
  }
  std::vector<int> left(gates.size());
  std::iota(left.begin(), left.end(), 0);
  while (!left.empty()) {
    const auto level = std::ranges::partition(left, [&](int gate) {
      return std::ranges::any_of(gates[gate].inputs,
                                 [&](Net net) -> bool { return is_waiting[net]; });
    });
    std::ranges::sort(level, {}, [&](int gate) { return std::pair(input_counts[gate], gate); });
    for (const int gate : level) {
      for (std::uint32_t& input : gates[gate].inputs) input = places_[input];
      places_[outputs[gate]] = static_cast<std::uint32_t>(gates_.size());
      is_waiting[outputs[gate]] = false;
      gates_.push_back(gates[gate]);
      if (stretches_.empty() || stretches_.back().inputs != input_counts[gate]) {
        stretches_.push_back({input_counts[gate]});
      }
      stretches_.back().end = gates_.size();
    }
    left.erase(level.begin(), level.end());
  }
}

template <int kInputs>
std::uint8_t GateSimulator::evaluate(const Function& function, const std::uint8_t* values) {
  unsigned row = 0;
#pragma GCC unroll 6
  for (int input = 0; input < kInputs; ++input) row |= values[function.inputs[input]] << input;
  return (function.table >> row) & 1;
}

template <int kInputs>
void GateSimulator::update(std::size_t first, std::size_t end) {
  // Bytes may alias anything, so the members would be loaded again for each gate.
  const Function* gates = gates_.data();
  std::uint8_t* values = values_.data();
  std::uint32_t* toggles = toggles_.data();
  for (std::size_t gate = first; gate < end; ++gate) {
    const std::uint8_t value = evaluate<kInputs>(gates[gate], values);
    toggles[gate] += value ^ std::exchange(values[gate], value);
  }
}

void GateSimulator::update_gates() {
  static constexpr std::array kUpdates{&GateSimulator::update<0>, &GateSimulator::update<1>,
                                       &GateSimulator::update<2>, &GateSimulator::update<3>,
                                       &GateSimulator::update<4>, &GateSimulator::update<5>,
                                       &GateSimulator::update<6>};
  std::size_t first = 0;
  for (const auto [inputs, end] : stretches_)
    (this->*kUpdates[inputs])(std::exchange(first, end), end);
}

void GateSimulator::set(Net net, std::uint8_t value) {
  toggles_[places_[net]] += value ^ std::exchange(values_[places_[net]], value);
}

void GateSimulator::drive(std::span<const Net> nets, std::uint64_t bits) {
  for (const Net net : nets) set(net, std::exchange(bits, bits >> 1) & 1);
}

std::uint64_t GateSimulator::sample(std::span<const Net> nets) const {
  std::uint64_t bits = 0;
  for (int bit = 0; const Net net : nets) bits |= std::uint64_t{values_[places_[net]]} << bit++;
  return bits;
}

void GateSimulator::settle(bool in_reset) {
  update_gates();
  is_in_reset_ = in_reset;
  if (!in_reset) return;
  for (const State& state : states_) {
    if (evaluate(state.preset, values_.data()) != 0) set(state.net, 1);
    if (evaluate(state.clear, values_.data()) != 0) set(state.net, 0);
  }
  update_gates();
}

void GateSimulator::pass_clocks() {
  toggles_[places_[netlist_.clock()]] += 2;
  for (const auto [clock, enable, output] : branches_) {
    ticks_[output] = ticks_[clock] & values_[places_[enable]];
    toggles_[places_[output]] += 2 * ticks_[output];
  }
}

void GateSimulator::clock_ram(Memory& memory) {
  const Instance& cell = netlist_.cells[memory.cell];
  const RamPins& pins = *netlist_.type_of(cell).ram;
  const auto level = [&](int pin) { return values_[places_[cell.inputs[pin]]]; };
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
  const std::uint8_t* values = values_.data();
  for (const State& state : states_) {
    if (ticks_[state.clock] == 0) continue;
    if (is_in_reset_ && (evaluate(state.clear, values) | evaluate(state.preset, values)) != 0)
      continue;
    changes_.emplace_back(state.net, evaluate(state.next, values));
  }
  for (Memory& memory : memories_) clock_ram(memory);
  for (const auto& [net, value] : changes_) set(net, value);
  ++cycles_;
}

void GateSimulator::restart_activity() {
  cycles_ = 0;
  toggles_.assign(values_.size(), 0);
  for (Memory& memory : memories_) memory.reads = memory.writes = 0;
}

NetValues GateSimulator::values() const {
  NetValues by_net(netlist_.net_count);
  for (Net net = 0; net < netlist_.net_count; ++net) by_net[net] = values_[places_[net]];
  return by_net;
}

GateActivity GateSimulator::activity() const {
  GateActivity activity{cycles_};
  for (Net net = 0; net < netlist_.net_count; ++net) {
    activity.toggles.push_back(toggles_[places_[net]]);
    activity.duties.push_back(values_[places_[net]]);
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
