// What the gate-level simulator and the power estimate need of a Liberty library.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/base/files.h"
#include "sim/eda/gates/liberty_text.h"

namespace neuristor {

// The energy inside a cell for one edge of a pin, against the pin's load, at a usual input slew.
struct EnergyCurve {
  std::vector<double> load_pF;
  std::vector<double> energy_pJ;

  [[nodiscard]] double at(double pin_load_pF) const;
};

struct CellPin {
  std::string name;
  double capacitance_pF = 0;
  TruthTable function = 0;  // Of an output.
  std::vector<EnergyCurve> energies;

  // The mean of rising and falling, and of the inputs that can cause the edge.
  [[nodiscard]] double edge_energy_pJ(double load_pF) const;
};

struct FlipFlop {
  TruthTable clock = 0;
  TruthTable next_state = 0;
  TruthTable clear = 0;
  TruthTable preset = 0;
};

// A function's variables are the inputs in order and then, in a flip-flop, its state.
struct CellType {
  std::string name;
  double area_um2 = 0;
  double leakage_mW = 0;
  std::vector<CellPin> inputs;
  std::vector<CellPin> outputs;
  std::optional<FlipFlop> flip_flop;

  // The input on whose rising edge it runs, or -1.
  [[nodiscard]] int clock_pin() const;
};

class CellLibrary {
 public:
  // Throws an Error that names the file and the line of a fault.
  explicit CellLibrary(const fs::path& path);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::string name() const { return library_.name(); }
  [[nodiscard]] double supply_V() const { return supply_V_; }
  [[nodiscard]] double ns_per_time_unit() const { return ns_per_time_unit_; }
  [[nodiscard]] double pF_per_load_unit() const { return pF_per_load_unit_; }
  // The smallest cell that repeats its one input.
  [[nodiscard]] std::string buffer() const;
  // The smallest one that runs on a rising edge.
  [[nodiscard]] std::string flip_flop() const;
  // Cells are read when they are asked for, so those that a netlist does not use may be of any
  // kind.
  [[nodiscard]] CellType cell(const std::string& name) const;

 private:
  [[nodiscard]] CellPin read_pin(const LibertyGroup& pin) const;
  [[nodiscard]] EnergyCurve read_energy(const LibertyGroup& table) const;

  std::string text_;
  LibertyGroup library_;
  double supply_V_;
  double ns_per_time_unit_;
  double pF_per_load_unit_;
  double mW_per_leakage_unit_;
};

}  // namespace neuristor
