// What simulation, layout and power need of one cell of a library. Times are in ns, loads in pF and
// energies in pJ, whatever the library's own units.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/eda/liberty/logic_function.h"

namespace neuristor {

// Against an input's slew and an output's load.
struct LookupTable {
  std::vector<double> slews_ns{0};
  std::vector<double> loads_pF{0};
  std::vector<double> values{0};  // All the loads of one slew, and then of the next.

  // Along straight lines, and beyond the ends too.
  [[nodiscard]] double at(double slew_ns, double load_pF) const;
};

template <typename Value>
using ByEdge = std::array<Value, 2>;  // Rising, and then falling.

enum class Sense : std::uint8_t { kPositive, kNegative, kEither, kRisingEdge };

// From an input to an output. Clears and presets are left out.
struct Arc {
  int input = 0;
  Sense sense = Sense::kEither;
  ByEdge<LookupTable> delay_ns{};
  ByEdge<LookupTable> slew_ns{};
};

struct InternalEnergy {
  int input = -1;  // For an output: the one that causes its edge.
  bool inverts = false;
  std::string supply{};  // The groups of each supply pin count apart.
  Condition share{};
  ByEdge<LookupTable> pJ{};
};

struct CellPin {
  std::string name;
  ByEdge<double> capacitance_pF{};
  TruthTable function = 0;  // Of an output.
  std::vector<Arc> arcs{};  // Likewise.
  std::vector<InternalEnergy> energies{};

  // The slowest of its arcs and edges.
  [[nodiscard]] double worst(ByEdge<LookupTable> Arc::* tables, double slew_ns,
                             double load_pF) const;
};

struct FlipFlop {
  TruthTable clock = 0;
  TruthTable next_state = 0;
  TruthTable clear = 0;
  TruthTable preset = 0;
};

// Each is the index of an input. A latch holds the enable while the clock is low.
struct GatePins {
  int clock = -1;
  int enable = -1;
};

struct RamPort {
  int clock = -1;
  int enable = -1;
  std::vector<int> address{};  // The lowest bit is first.
  double access_pJ = 0;
  double idle_pJ = 0;  // For a cycle of its clock without an access.
};

// Its outputs are the word that was read.
struct RamPins {
  RamPort write{};
  RamPort read{};
  std::vector<int> data{};
  std::vector<int> tied_high{};  // All its other inputs are tied low.
};

// A function's variables are the inputs in order and then, in a flip-flop, its state. A condition's
// are the inputs and then the outputs.
struct CellType {
  struct Leakage {
    Condition when;
    double mW = 0;
  };

  std::string name;
  double area_um2 = 0;
  std::vector<Leakage> leakages{};  // They add up.
  std::vector<CellPin> inputs{};
  std::vector<CellPin> outputs{};
  std::optional<FlipFlop> flip_flop{};
  std::optional<GatePins> gate{};
  std::optional<RamPins> ram{};

  // The input on whose rising edge a flip-flop runs, or -1.
  [[nodiscard]] int clock_pin() const;
  [[nodiscard]] bool is_logic() const { return !flip_flop && !gate && !ram; }
  [[nodiscard]] bool is_buffer() const { return gives(variable_table(0)); }
  [[nodiscard]] bool is_inverter() const { return gives(~variable_table(0)); }
  [[nodiscard]] bool gives(TruthTable function) const {
    return is_logic() && inputs.size() == 1 && outputs.size() == 1 &&
           outputs[0].function == function;
  }
};

}  // namespace neuristor
