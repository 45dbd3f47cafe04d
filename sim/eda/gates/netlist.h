// A flat circuit of a library's cells, clock gates and RAM macros.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sim/eda/liberty/cell_type.h"

namespace neuristor {

// Nets 0 and 1 are the constants. In a list of nets, the lowest bit is first.
using Net = std::uint32_t;
using Nets = std::vector<Net>;

struct Instance {
  std::string name;
  int type = 0;
  int block = 0;
  Nets inputs;   // In the order of its type's.
  Nets outputs;  // Likewise.
};

struct Netlist {
  std::string top;
  Net net_count = 2;
  std::map<std::string, Nets> inputs;
  std::map<std::string, Nets> outputs;
  std::vector<std::string> blocks;
  std::vector<CellType> types;
  std::vector<Instance> cells;

  [[nodiscard]] Net clock() const { return inputs.at("clk_i").front(); }
  [[nodiscard]] const CellType& type_of(const Instance& cell) const { return types[cell.type]; }
  // Each gives the index, and adds what is not there yet.
  int add_type(const CellType& type);
  int add_block(const std::string& name);

  // Each cell after those whose outputs reach its own within a cycle. Throws an Error for a loop.
  [[nodiscard]] std::vector<int> cells_in_order() const;
  // For each net, whether a clock port reaches it through gates and buffers.
  [[nodiscard]] std::vector<bool> clock_nets() const;
};

}  // namespace neuristor
