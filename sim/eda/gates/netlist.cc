#include "sim/eda/gates/netlist.h"

#include <algorithm>

#include "model/base/error.h"

namespace neuristor {
namespace {

Nets causes_of(const Instance& cell, const CellType& type) {
  if (type.gate) return {cell.inputs[type.gate->clock]};
  if (type.ram) return {cell.inputs[type.ram->read.clock]};
  return type.clock_pin() >= 0 ? Nets{cell.inputs[type.clock_pin()]} : cell.inputs;
}

}  // namespace

int Netlist::add_type(const CellType& type) {
  const auto index = std::ranges::find(types, type.name, &CellType::name) - types.begin();
  if (index == std::ssize(types)) types.push_back(type);
  return static_cast<int>(index);
}

int Netlist::add_block(const std::string& name) {
  const auto index = std::ranges::find(blocks, name) - blocks.begin();
  if (index == std::ssize(blocks)) blocks.push_back(name);
  return static_cast<int>(index);
}

std::vector<int> Netlist::cells_in_order() const {
  std::vector<bool> is_driven(net_count);
  for (const Instance& cell : cells) {
    for (const Net net : cell.outputs) is_driven[net] = true;
  }
  std::vector<std::vector<int>> waiting(net_count);
  std::vector<int> unknown(cells.size());
  std::vector<int> order;
  for (int index = 0; index < std::ssize(cells); ++index) {
    for (const Net net : causes_of(cells[index], type_of(cells[index]))) {
      if (!is_driven[net]) continue;
      waiting[net].push_back(index);
      ++unknown[index];
    }
    if (unknown[index] == 0) order.push_back(index);
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Net net : cells[order[next]].outputs) {
      std::ranges::copy_if(waiting[net], std::back_inserter(order),
                           [&](int index) { return --unknown[index] == 0; });
    }
  }
  if (order.size() < cells.size()) throw Error("the netlist has a combinational loop");
  return order;
}

// A part of the core may get its clocks at its ports.
std::vector<bool> Netlist::clock_nets() const {
  std::vector<bool> is_clock(net_count);
  for (const auto& [name, nets] : inputs) {
    for (const Net net : nets) is_clock[net] = name.ends_with("clk_i");
  }
  for (const int index : cells_in_order()) {
    const Instance& cell = cells[index];
    const CellType& type = type_of(cell);
    if (type.gate || type.is_buffer())
      is_clock[cell.outputs[0]] = is_clock[causes_of(cell, type)[0]];
  }
  return is_clock;
}

}  // namespace neuristor
