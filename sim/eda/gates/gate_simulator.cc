#include "sim/eda/gates/gate_simulator.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/base/error.h"
#include "model/base/random.h"

namespace neuristor {

GateSimulator::GateSimulator(const Netlist& netlist, int power_up_seed) : netlist_(netlist) {
  std::vector<Function> gates;
  std::vector<int> input_counts;
  Nets outputs;
  Net nets = netlist.net_count;
  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.types[cell.type];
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

  Random random(power_up_seed, StreamId::kPowerUpState);
  for (State& state : states_) {
    values_[places_[state.net]] = random.bits() & 1;
    for (Function* function : {&state.next, &state.clear, &state.preset}) {
      for (std::uint32_t& input : function->inputs) input = places_[input];
    }
  }
  for (const Ram& ram : netlist.rams) {
    for (std::uint8_t& bit : ram_bits_.emplace_back(ram.words() * ram.bits()))
      bit = random.bits() & 1;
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
    if (level.empty()) throw Error("the netlist has a combinational loop");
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
  for (const ClockGate& gate : netlist_.gates) {
    ticks_[gate.gated] =
        ticks_[gate.clock] & (values_[places_[gate.enable]] | values_[places_[gate.ungate]]);
    toggles_[places_[gate.gated]] += 2 * ticks_[gate.gated];
  }
}

void GateSimulator::clock_ram(std::size_t index) {
  const Ram& ram = netlist_.rams[index];
  const bool reads = sample(ram.read) != 0;
  const bool writes = sample(ram.write) != 0;
  const std::uint8_t* read = &ram_bits_[index][sample(ram.read_address) * ram.bits()];
  std::uint8_t* written = &ram_bits_[index][sample(ram.write_address) * ram.bits()];
  // A macro promises nothing about a word that is being written, so that one reads wrongly.
  const std::uint8_t spoilt = writes && read == written ? 1 : 0;
  for (int bit = 0; bit < ram.bits(); ++bit) {
    if (reads) changes_.emplace_back(ram.read_data[bit], read[bit] ^ spoilt);
    if (writes) written[bit] = values_[places_[ram.write_data[bit]]];
  }
  ram_accesses_[index] += (reads ? 1 : 0) + (writes ? 1 : 0);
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
  for (std::size_t index = 0; index < ram_bits_.size(); ++index) {
    if (ticks_[netlist_.rams[index].clock] != 0) clock_ram(index);
  }
  for (const auto& [net, value] : changes_) set(net, value);
  ++cycles_;
}

void GateSimulator::restart_activity() {
  cycles_ = 0;
  toggles_.assign(values_.size(), 0);
  ram_accesses_.assign(ram_bits_.size(), 0);
}

GateActivity GateSimulator::activity() const {
  GateActivity activity{cycles_, {}, ram_accesses_};
  for (Net net = 0; net < netlist_.net_count; ++net)
    activity.toggles.push_back(toggles_[places_[net]]);
  return activity;
}

}  // namespace neuristor
