#include "sim/eda/gates/glitches.h"

#include <array>
#include <cmath>

namespace neuristor {

GlitchCounter::GlitchCounter(const Netlist& netlist, std::span<const double> delays_ns)
    : netlist_(netlist),
      delays_ns_(delays_ns),
      is_clock_(netlist.clock_nets()),
      edges_(netlist.net_count),
      glitches_(netlist.net_count),
      highs_(netlist.net_count) {
  for (const auto& [name, nets] : netlist.inputs)
    sources_.insert(sources_.end(), nets.begin(), nets.end());
  for (const int index : netlist.cells_in_order()) {
    const Instance& cell = netlist.cells[index];
    if (netlist.type_of(cell).is_logic()) {
      logic_.push_back(index);
    } else {
      sources_.insert(sources_.end(), cell.outputs.begin(), cell.outputs.end());
    }
  }
}

void GlitchCounter::add_cycle(const NetValues& before, const NetValues& after) {
  times_ns_.clear();
  for (const Net net : sources_) {
    edges_[net].first = times_ns_.size();
    if (before[net] != after[net]) times_ns_.push_back(delays_ns_[net]);
    edges_[net].end = times_ns_.size();
  }
  for (const int index : logic_) {
    const Instance& cell = netlist_.cells[index];
    for (std::size_t output = 0; output < cell.outputs.size(); ++output)
      follow(cell, output, before);
  }
  for (Net net = 0; net < netlist_.net_count; ++net) highs_[net] += after[net];
  ++cycles_;
}

void GlitchCounter::follow(const Instance& cell, std::size_t output, const NetValues& before) {
  const Net net = cell.outputs[output];
  const TruthTable function = netlist_.type_of(cell).outputs[output].function;
  std::array<Edges, kMostVariables> left{};
  unsigned row = 0;
  for (std::size_t pin = 0; pin < cell.inputs.size(); ++pin) {
    left[pin] = edges_[cell.inputs[pin]];
    row |= before[cell.inputs[pin]] << pin;
  }
  const std::size_t first = times_ns_.size();
  while (true) {
    double now_ns = INFINITY;
    std::size_t earliest = 0;
    for (std::size_t pin = 0; pin < cell.inputs.size(); ++pin) {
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
  edges_[net] = {first, times_ns_.size()};
  glitches_[net] += static_cast<double>((edges_[net].end - first) & ~std::size_t{1});
}

void GlitchCounter::complete(GateActivity& activity) const {
  for (Net net = 0; cycles_ > 0 && net < netlist_.net_count; ++net) {
    activity.glitches[net] = glitches_[net] * activity.cycles / cycles_;
    if (!is_clock_[net]) activity.duties[net] = highs_[net] / cycles_;
  }
}

}  // namespace neuristor
