#include "sim/eda/gates/glitches.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace neuristor {

GlitchCounter::GlitchCounter(const Netlist& netlist, std::span<const double> delays_ns)
    : netlist_(netlist),
      delays_ns_(delays_ns),
      is_clock_(netlist.clock_nets()),
      has_edges_(netlist.net_count),
      edges_(netlist.net_count),
      glitches_(netlist.net_count),
      highs_(netlist.net_count) {
  for (const auto& [name, nets] : netlist.inputs)
    sources_.insert(sources_.end(), nets.begin(), nets.end());
  for (const int index : netlist.cells_in_order()) {
    const Instance& cell = netlist.cells[index];
    const CellType& type = netlist.type_of(cell);
    if (!type.is_logic()) {
      sources_.insert(sources_.end(), cell.outputs.begin(), cell.outputs.end());
      continue;
    }
    for (std::size_t pin = 0; pin < cell.outputs.size(); ++pin) {
      gates_.push_back(
          {{type.outputs[pin].function}, static_cast<int>(cell.inputs.size()), cell.outputs[pin]});
      std::ranges::copy(cell.inputs, gates_.back().function.inputs.begin());
    }
  }
}

void GlitchCounter::add_cycle(const NetValues& before, const NetValues& after) {
  times_ns_.clear();
  std::ranges::fill(has_edges_, 0);
  for (const Net net : sources_) {
    if (before[net] == after[net]) continue;
    const auto first = static_cast<std::uint32_t>(times_ns_.size());
    times_ns_.push_back(delays_ns_[net]);
    edges_[net] = {first, first + 1};
    has_edges_[net] = 1;
  }
  // Most gates see no edge in a cycle.
  for (const Gate& gate : gates_) {
    std::uint8_t sees_edge = 0;
#pragma GCC unroll 6
    for (const Net input : gate.function.inputs) sees_edge |= has_edges_[input];
    if (sees_edge != 0) follow(gate, before);
  }
  for (Net net = 0; net < netlist_.net_count; ++net) highs_[net] += after[net];
  ++cycles_;
}

void GlitchCounter::follow(const Gate& gate, const NetValues& before) {
  const Net net = gate.output;
  const TruthTable function = gate.function.table;
  std::array<Edges, kMostVariables> left{};
  unsigned row = 0;
  for (int pin = 0; pin < gate.input_count; ++pin) {
    const Net input = gate.function.inputs[pin];
    if (has_edges_[input] != 0) left[pin] = edges_[input];
    row |= before[input] << pin;
  }
  const auto first = static_cast<std::uint32_t>(times_ns_.size());
  while (true) {
    double now_ns = INFINITY;
    int earliest = 0;
    for (int pin = 0; pin < gate.input_count; ++pin) {
      if (left[pin].first == left[pin].end || times_ns_[left[pin].first] >= now_ns) continue;
      now_ns = times_ns_[left[pin].first];
      earliest = pin;
    }
    if (std::isinf(now_ns)) break;
    ++left[earliest].first;
    const TruthTable was = function >> row;
    row ^= 1U << earliest;
    if (((was ^ (function >> row)) & 1) == 0) continue;
    if (times_ns_.size() > first && times_ns_.back() >= now_ns) {
      times_ns_.pop_back();
    } else {
      times_ns_.push_back(now_ns + delays_ns_[net]);
    }
  }
  const auto end = static_cast<std::uint32_t>(times_ns_.size());
  if (end == first) return;
  edges_[net] = {first, end};
  has_edges_[net] = 1;
  glitches_[net] += (end - first) & ~1U;
}

void GlitchCounter::complete(GateActivity& activity) const {
  for (Net net = 0; cycles_ > 0 && net < netlist_.net_count; ++net) {
    activity.glitches[net] = glitches_[net] * activity.cycles / cycles_;
    if (!is_clock_[net]) activity.duties[net] = highs_[net] / cycles_;
  }
}

}  // namespace neuristor
