// Simulates a netlist one clock cycle at a time, with no delays, and counts each net's toggles.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sim/eda/gates/logic_cones.h"

namespace neuristor {

// Over all its cycles.
struct GateActivity {
  std::uint32_t cycles = 0;
  // For each net:
  std::vector<double> toggles{};   // From one settled value to the next.
  std::vector<double> glitches{};  // The further ones, on the way.
  std::vector<double> duties{};    // The part of the time for which it is high.
  // For each cell, of which only RAMs have any:
  std::vector<double> reads{};
  std::vector<double> writes{};
};

using NetValues = std::vector<std::uint8_t>;

class GateSimulator {
 public:
  // Borrows the netlist. Flip-flops and RAMs start with random contents. Throws an Error if the
  // netlist has a loop.
  GateSimulator(const Netlist& netlist, int power_up_seed);

  // At most 64 nets.
  void drive(std::span<const Net> nets, std::uint64_t bits);
  [[nodiscard]] std::uint64_t sample(std::span<const Net> nets) const;

  // Brings every net up to date. Asynchronous clears and presets act only if `in_reset`.
  void settle(bool in_reset);
  void clock();

  void restart_activity();
  // Without any glitches, and with the duties of the present values.
  [[nodiscard]] GateActivity activity() const;
  [[nodiscard]] NetValues values() const;

 private:
  using Function = LogicCones::Function;
  struct State {
    Net net = 0;
    Net clock = 0;
    Function next, clear, preset;
  };
  // A clock gate or, with the constant 1 as its enable, a buffer of the clock.
  struct ClockBranch {
    Net clock = 0;
    Net enable = 1;
    Net output = 0;
  };
  struct Memory {
    int cell = 0;
    std::vector<std::uint8_t> bits;
    std::uint32_t reads = 0;
    std::uint32_t writes = 0;
  };

  void power_up(int seed);
  void pass_clocks();
  void clock_ram(Memory& memory);

  const Netlist& netlist_;
  LogicCones logic_;  // Its nets are those of the netlist, and then each state.
  std::vector<State> states_;
  std::vector<ClockBranch> branches_;  // Each after the one that drives it.
  std::vector<Memory> memories_;
  std::vector<std::uint8_t> ticks_;  // For each clock's net: whether it has the coming edge.
  bool is_in_reset_ = false;
  std::vector<std::pair<Net, std::uint8_t>> changes_;  // At the coming edge.
  std::uint32_t cycles_ = 0;
};

}  // namespace neuristor
