// A flat circuit of library cells, RAM macros and clock gates.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/eda/gates/cell_library.h"

namespace neuristor {

// Nets 0 and 1 are the constants. In a list of nets, the lowest bit is first.
using Net = std::uint32_t;
using Nets = std::vector<Net>;
inline constexpr Net kUnconnected = ~Net{0};

struct Instance {
  std::string name;
  int type = 0;
  int block = 0;
  Nets inputs;   // In the order of its type's.
  Nets outputs;  // Likewise.
};

// As rtl/common/neuristor_clock_gate.sv.
struct ClockGate {
  std::string name;
  int block = 0;
  Net clock = 0;
  Net enable = 0;
  Net ungate = 0;
  Net gated = 0;
};

// As rtl/common/neuristor_ram.sv.
struct Ram {
  std::string name;
  int block = 0;
  Net clock = 0;
  Nets write;
  Nets write_address;
  Nets write_data;
  Nets read;
  Nets read_address;
  Nets read_data;

  [[nodiscard]] std::int64_t words() const { return std::int64_t{1} << read_address.size(); }
  [[nodiscard]] int bits() const { return static_cast<int>(read_data.size()); }
  [[nodiscard]] std::string macro() const;
};

struct Netlist {
  std::string top;
  Net net_count = 2;
  std::map<std::string, Nets> inputs;
  std::map<std::string, Nets> outputs;
  std::vector<std::string> blocks;
  std::vector<CellType> types;
  std::vector<Instance> cells;
  std::vector<Ram> rams;
  std::vector<ClockGate> gates;  // Each after the one that drives it.
  // Not every library has a clock gate, so one costs what these two cells do together.
  CellType gate_flip_flop;
  CellType gate_buffer;

  [[nodiscard]] Net clock() const { return inputs.at("clk_i").front(); }
};

// From Yosys's JSON of a flattened design. Throws an Error unless every flip-flop runs on the
// rising edge of the clock, or of a gate behind it.
[[nodiscard]] Netlist read_netlist(std::string_view json, const std::string& top,
                                   const CellLibrary& library);

}  // namespace neuristor
