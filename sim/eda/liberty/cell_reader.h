// Reads the cells of one Liberty file, by the rules of OpenSTA.
#pragma once

#include <string>

#include "sim/eda/liberty/cell_type.h"
#include "sim/eda/liberty/liberty_text.h"

namespace neuristor {

// Each call throws an Error that names the file and the line of a fault.
class CellReader {
 public:
  explicit CellReader(LibertyFile file);

  [[nodiscard]] const LibertyGroup& library() const { return file_.library; }
  [[nodiscard]] const std::string& text() const { return file_.text; }
  [[nodiscard]] const std::string& made_name() const { return file_.made_name; }
  [[nodiscard]] double supply_V() const { return supply_V_; }
  [[nodiscard]] double ns_per_time_unit() const { return ns_per_time_unit_; }
  [[nodiscard]] double pF_per_load_unit() const { return pF_per_load_unit_; }

  // Logic, a flip-flop or a clock gate.
  [[nodiscard]] CellType cell(const LibertyGroup& group) const;

  // The parts of which other kinds of cell are made. A bare cell has no pins, and its leakage
  // may name only those that are given.
  [[nodiscard]] CellType bare_cell(const LibertyGroup& group,
                                   std::span<const std::string> pins) const;
  [[nodiscard]] ByEdge<double> capacitance_pF(const LibertyGroup& pin) const;
  [[nodiscard]] Arc arc(const LibertyGroup& timing, int input, Sense sense) const;
  [[nodiscard]] ByEdge<LookupTable> energy_pJ(const LibertyGroup& power) const;

 private:
  [[nodiscard]] LookupTable table(const LibertyGroup& holder, std::string_view kind,
                                  std::string_view template_kind, double unit) const;
  void read_arcs(const LibertyGroup& group, const CellType& type, CellPin& output) const;
  void read_energies(const LibertyGroup& group, const CellType& type, int pin, CellPin& read) const;

  LibertyFile file_;
  double ns_per_time_unit_;
  double pF_per_load_unit_;
  double V_per_unit_;
  double mW_per_leakage_unit_;
  double supply_V_;
};

// Its names go into Verilog and Tcl, so no cell is used unless they are plain words.
[[nodiscard]] bool has_plain_names(const LibertyGroup& cell);
// Whether synthesis may use it: plain logic or a flip-flop, with few enough pins, and not barred.
[[nodiscard]] bool is_for_synthesis(const LibertyGroup& cell);
// One that passes rising edges, with a latch.
[[nodiscard]] bool is_clock_gate(const LibertyGroup& cell);

}  // namespace neuristor
