// The toggles that a simulation without delays misses. Within one cycle, it follows each edge
// through the logic, and a cell swallows a pulse that is shorter than its own delay.
#pragma once

#include <span>
#include <vector>

#include "sim/eda/gates/gate_simulator.h"

namespace neuristor {

class GlitchCounter {
 public:
  // Borrows both. Each net has the delay of the cell that drives it.
  GlitchCounter(const Netlist& netlist, std::span<const double> delays_ns);

  // The settled values of one cycle, and of the next.
  void add_cycle(const NetValues& before, const NetValues& after);
  // The cycles that were added stand for all of the activity's, in its glitches and its duties.
  void complete(GateActivity& activity) const;

 private:
  // A net's edges, as a range of times_ns_.
  struct Edges {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
  };

  using Gate = LogicCones::Gate;

  void follow(const Gate& gate, const NetValues& before);

  const Netlist& netlist_;
  std::span<const double> delays_ns_;
  std::vector<bool> is_clock_;
  std::vector<Gate> gates_;  // Each after those that drive it.
  Nets sources_;             // The nets that no logic drives.
  std::vector<std::uint8_t> has_edges_;
  std::vector<Edges> edges_;  // Of the nets that have any.
  std::vector<double> times_ns_;
  std::vector<double> glitches_;
  std::vector<double> highs_;
  int cycles_ = 0;
};

}  // namespace neuristor
