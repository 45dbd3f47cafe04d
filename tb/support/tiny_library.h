// A library of three cells, whose costs can be worked out by hand.
#pragma once

#include <string>

#include "sim/eda/gates/netlist_json.h"
#include "sim/eda/pdk/pdk.h"

namespace neuristor {

// In ps, fF and pW, so that no unit is 1. A table's unit of energy is 1 fJ. The buffer's slew is
// 100 ps, and 10 more for each fF.
inline constexpr const char* kTinyLibrary = R"lib(/* Three cells. */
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
      internal_power () { related_pin : "B";
        rise_power (by_load) { values ("10, 20", \
                                       "30, 40"); }
        fall_power (scalar) { values ("5"); }
      }
    }
  }
  lu_table_template (by_cap) { variable_1 : total_output_net_capacitance; index_1 ("0, 10"); }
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
    pin (Y) { direction : output; function : "A";
      timing () { related_pin : "A";
        cell_rise (scalar) { values ("50"); } rise_transition (by_cap) { values ("100, 200"); }
        cell_fall (scalar) { values ("50"); } fall_transition (by_cap) { values ("100, 200"); } } }
  }
}
)lib";

inline std::string changed(std::string text, const std::string& right, const std::string& wrong) {
  return text.replace(text.find(right), right.size(), wrong);
}

// At 130 nm, with the technology's changes.
inline Pdk pdk_with(const std::string& liberty, const std::string& technology = "") {
  const TemporaryFolder folder;
  write_files(folder.path(),
              {{"cells.lib", liberty}, {"mine.toml", "cells.node_nm = 130\n" + technology}});
  return load_pdk(folder.path() / "cells.lib", folder.path() / "mine.toml");
}

// The ports are clk_i, rst_ni, a_i, b_i and y_o, on nets 2 to 6. `cells` are as in Yosys's JSON.
inline Netlist netlist_with(const Pdk& pdk, const std::string& cells) {
  return read_netlist(R"({"modules": {"top": {"ports": {
      "clk_i": {"direction": "input", "bits": [2]}, "rst_ni": {"direction": "input", "bits": [3]},
      "a_i": {"direction": "input", "bits": [4]}, "b_i": {"direction": "input", "bits": [5]},
      "y_o": {"direction": "output", "bits": [6]}}, "cells": {)" +
                          cells + "}}}}",
                      "top", pdk.typical, pdk.rams(100));
}

}  // namespace neuristor
