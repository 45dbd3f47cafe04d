// Simulates a netlist one clock cycle at a time, with no delays, and counts each net's toggles.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sim/eda/gates/netlist.h"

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
  // Its inputs are places in values_.
  struct Function {
    TruthTable table = 0;
    std::array<std::uint32_t, kMostVariables> inputs{};
  };
  // Gates, next to one another, with the same number of inputs.
  struct Stretch {
    int inputs = 0;
    std::size_t end = 0;
  };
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
  void order_gates(std::vector<Function> gates, const std::vector<int>& input_counts,
                   const Nets& outputs);
  template <int kInputs>
  void update(std::size_t first, std::size_t end);
  template <int kInputs = kMostVariables>
  [[nodiscard]] static std::uint8_t evaluate(const Function& function, const std::uint8_t* values);
  void set(Net net, std::uint8_t value);
  void update_gates();
  void pass_clocks();
  void clock_ram(Memory& memory);

  const Netlist& netlist_;
  std::vector<std::uint32_t> places_;  // For each net, then each state. Gate n drives place n.
  std::vector<std::uint8_t> values_;
  std::vector<std::uint32_t> toggles_;
  std::vector<Function> gates_;  // Each after all that drive it.
  std::vector<Stretch> stretches_;
  std::vector<State> states_;
  std::vector<ClockBranch> branches_;  // Each after the one that drives it.
  std::vector<Memory> memories_;
  std::vector<std::uint8_t>
      ticks_;  // For each net that is a clock: whether it has the coming edge.
  bool is_in_reset_ = false;
  std::vector<std::pair<Net, std::uint8_t>> changes_;  // At the coming edge.
  std::uint32_t cycles_ = 0;
};

}  // namespace neuristor
