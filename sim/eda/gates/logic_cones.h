// The values of a netlist's nets, and the gates that keep them up to date.
//
// Most of a clock-gated core is still in any one cycle. So gates are grouped by the sources that
// reach them, and a group is passed over unless one of its sources has changed.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sim/eda/gates/netlist.h"

namespace neuristor {

class LogicCones {
 public:
  // Unused inputs are net 0.
  struct Function {
    TruthTable table = 0;
    std::array<Net, kMostVariables> inputs{};
  };
  struct Gate {
    Function function;
    int input_count = 0;
    Net output = 0;
  };

  LogicCones() = default;
  // Each gate comes after those that drive it. `sources` has a number for each net, which matters
  // for those that no gate drives: nets that change together, as on one clock, should share one.
  LogicCones(std::span<const Gate> gates, std::span<const int> sources);

  // Functions work on places, which are the nets in the order of their gates.
  [[nodiscard]] Function placed(Function function) const;
  [[nodiscard]] std::uint8_t evaluate(const Function& placed_function) const {
    return evaluate<kMostVariables>(placed_function, values_.data());
  }

  [[nodiscard]] std::uint8_t value(Net net) const { return values_[places_[net]]; }
  // Of a net that no gate drives.
  void set(Net net, std::uint8_t value) {
    if (std::exchange(values_[places_[net]], value) == value) return;
    add_toggles(net, 1);
    changed_.set(source_bits_[net]);
  }
  void update();

  [[nodiscard]] std::uint32_t toggles(Net net) const { return toggles_[places_[net]]; }
  void add_toggles(Net net, std::uint32_t count) { toggles_[places_[net]] += count; }
  void clear_toggles() { toggles_.assign(values_.size(), 0); }

 private:
  // Beyond so many, sources share bits. That only wakes a cone when it need not.
  using Sources = std::bitset<512>;
  // Gates, next to one another, with the same number of inputs.
  struct Stretch {
    int inputs = 0;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
  };
  struct Cone {
    Sources sources;
    std::vector<Stretch> stretches;
  };

  template <int kInputs>
  [[nodiscard]] static std::uint8_t evaluate(const Function& function, const std::uint8_t* values) {
    unsigned row = 0;
#pragma GCC unroll 6
    for (int input = 0; input < kInputs; ++input) row |= values[function.inputs[input]] << input;
    return (function.table >> row) & 1;
  }
  template <int kInputs>
  void update(Stretch stretch);

  std::vector<std::uint32_t> places_;  // For each net. Gate n drives place n.
  std::vector<std::uint16_t> source_bits_;
  std::vector<std::uint8_t> values_;
  std::vector<std::uint32_t> toggles_;
  std::vector<Function> gates_;
  std::vector<Cone> cones_;  // Each after those that drive it.
  Sources changed_;
};

}  // namespace neuristor
