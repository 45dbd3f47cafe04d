#include "sim/eda/gates/cell_library.h"

#include "sim/eda/gates/block_costs.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// In ps, fF and pW, so that no unit is 1. A table's unit of energy is 1 fJ.
constexpr const char* kLibrary = R"lib(/* Three cells. */
library (tiny) {
  time_unit : "1ps"; voltage_unit : "1V"; leakage_power_unit : "1pW";
  capacitive_load_unit (1, ff);
  nom_voltage : 2;
  power_lut_template (by_load) {
    variable_1 : input_transition_time; variable_2 : total_output_net_capacitance;
    index_1 ("100, 200"); index_2 ("0, 10");
  }
  cell (XOR) {
    area : 10; cell_leakage_power : 3000;
    pin (A) { direction : input; capacitance : 4; }
    pin (B) { direction : input; capacitance : 6; }
    pin (Y) {
      direction : output; function : "A B' + !A*B";
      internal_power () {
        rise_power (by_load) { values ("10, 20", \
                                       "30, 40"); }
        fall_power (scalar) { values ("5"); }
      }
    }
  }
  cell (FLOP) {
    area : 30;
    ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; clear : "!RN"; }
    pin (CK) { direction : input; capacitance : 2; }
    pin (D) { direction : input; capacitance : 5; }
    pin (RN) { direction : input; capacitance : 1; }
    pin (QN) { direction : output; function : "IQN"; }
  }
  cell (BUF) {
    area : 4;
    pin (A) { direction : input; capacitance : 3; }
    pin (Y) { direction : output; function : "A"; }
  }
}
)lib";

// One flip-flop, which flips in each cycle in which holds_i is 0.
constexpr const char* kToggler = R"({"modules": {"top": {
  "ports": {"clk_i": {"direction": "input", "bits": [2]}, "rst_ni": {"direction": "input", "bits": [3]},
            "holds_i": {"direction": "input", "bits": [4]}, "q_o": {"direction": "output", "bits": [5]}},
  "cells": {"u_logic.x": {"type": "XOR", "connections": {"A": [4], "B": [5], "Y": [6]}},
            "u_state.f": {"type": "FLOP", "connections": {"CK": [2], "D": [6], "RN": [3], "QN": [5]}}}}}})";

CellLibrary library_of(const std::string& text) {
  const TemporaryFolder folder;
  write_file_atomically(folder.path() / "cells.lib", text);
  return CellLibrary(folder.path() / "cells.lib");
}

std::string changed(std::string text, const std::string& right, const std::string& wrong) {
  return text.replace(text.find(right), right.size(), wrong);
}

TEST(Liberty, functions_follow_the_standards_precedence) {
  const TruthTable a = variable_table(0);
  const TruthTable b = variable_table(1);
  const TruthTable c = variable_table(2);
  const auto table = [&](const char* function) {
    return evaluate_function(function, {{"A", a}, {"B", b}, {"C", c}}, "here");
  };
  EXPECT_EQ(a & 0xFF, 0b10101010);
  EXPECT_EQ(table("A+B C"), a | (b & c));
  EXPECT_EQ(table("A&B^C"), a & (b ^ c));
  EXPECT_EQ(table("(!((A B)+C)) "), ~((a & b) | c));
  EXPECT_EQ(table("(A|B)'(C+0)"), ~(a | b) & c);
  for (const char* wrong : {"A+", "(A", "A)", "D", ""}) {
    EXPECT_THAT([&] { table(wrong); }, fails_with("here: cannot read")) << wrong;
  }
}

TEST(Liberty, a_fault_is_named_with_its_line) {
  const auto reading = [](const std::string& text) {
    return [text] { static_cast<void>(library_of(text).cell("XOR")); };
  };
  EXPECT_THAT(reading(changed(kLibrary, "area : 10", "area : ten")),
              fails_with("cells.lib:10: area"));
  EXPECT_THAT(reading(changed(kLibrary, "30, 40", "30")),
              fails_with("cells.lib:17: expected rising"));
  EXPECT_THAT(reading(changed(kLibrary, "1ps", "ps")), fails_with("cells.lib:2: time_unit"));
  EXPECT_THAT(reading(std::string(kLibrary).substr(0, 500)), fails_with("ends inside a group"));
  std::string nested;
  for (int depth = 0; depth < 10'000; ++depth) nested += "a(){";
  EXPECT_THAT(reading(nested), fails_with("nested too deeply"));
}

TEST(GateSimulator, counts_toggles_whose_energy_can_be_worked_out_by_hand) {
  const CellLibrary library = library_of(kLibrary);
  const Netlist netlist = read_netlist(kToggler, "top", library);
  GateSimulator gates(netlist, 1);
  gates.settle(true);
  EXPECT_EQ(gates.sample(netlist.outputs.at("q_o")), 1) << "reset needs no clock";
  gates.drive(netlist.inputs.at("rst_ni"), 1);
  gates.settle(false);
  gates.restart_activity();
  for (int cycle = 0; cycle < 10; ++cycle) {
    gates.clock();
    gates.settle(false);
    EXPECT_EQ(gates.sample(netlist.outputs.at("q_o")), cycle % 2);
  }

  const std::vector<BlockCost> blocks =
      block_costs(netlist, library.supply_V(), {}, gates.activity());
  ASSERT_EQ(blocks.size(), 2);
  EXPECT_EQ(blocks[0].logic_um2, 10);
  EXPECT_NEAR(blocks[0].leakage_mW, 3e-6, 1e-15);
  // B takes 6 fF (2 V)^2 / 2. Y rises for 25 fJ, in the middle of its table, and falls for 5.
  EXPECT_NEAR(blocks[0].logic_pJ_per_cycle, (12 + 15) * 1e-3, 1e-12);
  // Two edges on CK, and one on D.
  EXPECT_NEAR(blocks[1].logic_pJ_per_cycle, ((2 * 4) + 10) * 1e-3, 1e-12);
}

TEST(GateSimulator, a_shut_gate_stops_its_flip_flop_and_is_charged_for_its_own_clock) {
  const CellLibrary library = library_of(kLibrary);
  const std::string gated = changed(changed(kToggler, R"("CK": [2])", R"("CK": [7])"),
                                    R"("cells": {)", R"("cells": {"u_gate.g": {
    "type": "neuristor_clock_gate",
    "connections": {"clk_i": [2], "enable_i": [4], "ungate_i": ["0"], "clk_o": [7]}},)");
  const Netlist netlist = read_netlist(gated, "top", library);
  GateSimulator gates(netlist, 1);
  gates.settle(true);
  gates.drive(netlist.inputs.at("rst_ni"), 1);
  gates.settle(false);
  gates.restart_activity();
  for (int cycle = 0; cycle < 3; ++cycle) {
    gates.clock();
    gates.settle(false);
    EXPECT_EQ(gates.sample(netlist.outputs.at("q_o")), 1);
  }

  const std::vector<BlockCost> blocks =
      block_costs(netlist, library.supply_V(), {}, gates.activity());
  ASSERT_EQ(blocks.size(), 3);
  EXPECT_EQ(blocks[0].logic_um2, 30 + 4);
  // Two edges on the gate's own CK, of 4 fJ, and on its buffer's A, of 6.
  EXPECT_NEAR(blocks[0].logic_pJ_per_cycle, 2 * (4 + 6) * 1e-3, 1e-12);
  EXPECT_EQ(blocks[2].logic_pJ_per_cycle, 0);
}

TEST(GateSimulator, refuses_what_it_would_get_wrong) {
  const CellLibrary library = library_of(kLibrary);
  EXPECT_THAT(
      [&] {
        GateSimulator(read_netlist(changed(kToggler, R"("B": [5])", R"("B": [6])"), "top", library),
                      1);
      },
      fails_with("combinational loop"));
  EXPECT_THAT(
      [&] {
        static_cast<void>(
            read_netlist(kToggler, "top", library_of(changed(kLibrary, R"("CK";)", R"("!CK";)"))));
      },
      fails_with("rising edge"));
}

}  // namespace
}  // namespace neuristor
