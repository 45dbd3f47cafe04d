#include "sim/eda/gates/block_costs.h"

namespace neuristor {
namespace {

std::vector<double> loads_pF_of(const Netlist& netlist) {
  std::vector<double> loads_pF(netlist.net_count);
  for (const Instance& cell : netlist.cells) {
    for (std::size_t pin = 0; pin < cell.inputs.size(); ++pin) {
      loads_pF[cell.inputs[pin]] += netlist.types[cell.type].inputs[pin].capacitance_pF;
    }
  }
  return loads_pF;
}

}  // namespace

std::vector<BlockCost> block_costs(const Netlist& netlist, double supply_V,
                                   const RamModel& ram_model, const GateActivity& activity) {
  std::vector<BlockCost> blocks(netlist.blocks.size());
  for (std::size_t index = 0; index < blocks.size(); ++index)
    blocks[index].name = netlist.blocks[index];
  const std::vector<double> loads_pF = loads_pF_of(netlist);
  const auto cycles = static_cast<double>(activity.cycles);
  const Net clock = netlist.clock();
  const auto edges_per_cycle = [&](Net net) {
    if (activity.cycles == 0) return 0.0;
    return net == clock ? 2 : activity.toggles[net] / cycles;
  };

  const auto add_cell = [&](BlockCost& block, const CellType& type, const Nets& inputs,
                            const Nets& outputs) {
    block.logic_um2 += type.area_um2;
    block.leakage_mW += type.leakage_mW;
    for (int index = 0; const CellPin& pin : type.inputs) {
      block.logic_pJ_per_cycle +=
          edges_per_cycle(inputs[index++]) *
          ((pin.capacitance_pF * supply_V * supply_V / 2) + pin.edge_energy_pJ(0));
    }
    for (int index = 0; const CellPin& pin : type.outputs) {
      const Net net = outputs[index++];
      block.logic_pJ_per_cycle += edges_per_cycle(net) * pin.edge_energy_pJ(loads_pF[net]);
    }
  };

  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.types[cell.type];
    BlockCost& block = blocks[cell.block];
    ++block.cells;
    block.flip_flops += type.flip_flop ? 1 : 0;
    add_cell(block, type, cell.inputs, cell.outputs);
  }
  for (const ClockGate& gate : netlist.gates) {
    BlockCost& block = blocks[gate.block];
    ++block.clock_gates;
    const CellType& latch = netlist.gate_flip_flop;
    Nets inputs(latch.inputs.size(), gate.enable);
    inputs.at(latch.clock_pin()) = gate.clock;
    add_cell(block, latch, inputs, Nets(latch.outputs.size(), gate.enable));
    add_cell(block, netlist.gate_buffer, {gate.clock}, {gate.gated});
  }
  for (int index = 0; const Ram& ram : netlist.rams) {
    BlockCost& block = blocks[ram.block];
    block.ram_bits += ram.words() * ram.bits();
    block.ram_um2 += ram_model.area_um2(ram.words(), ram.bits());
    if (activity.cycles == 0) continue;
    const double accesses = activity.ram_accesses[index++] / cycles;
    block.ram_pJ_per_cycle += accesses * ram_model.access_pJ(ram.words(), ram.bits());
  }
  return blocks;
}

}  // namespace neuristor
