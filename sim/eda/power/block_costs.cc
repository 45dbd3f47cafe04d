#include "sim/eda/power/block_costs.h"

#include <algorithm>
#include <map>

namespace neuristor {
namespace {

// The energy of one cell over all the cycles.
class CellMeter {
 public:
  CellMeter(const Instance& cell, const CellType& type, std::span<const NetTiming> nets,
            const GateActivity& activity)
      : cell_(cell), type_(type), nets_(nets), activity_(activity) {
    for (const Nets* pins : {&cell.inputs, &cell.outputs}) {
      for (const Net net : *pins) duties_.push_back(activity.duties[net]);
    }
  }

  [[nodiscard]] double leakage_mW() const {
    double mW = 0;
    for (const CellType::Leakage& leakage : type_.leakages)
      mW += leakage.mW * leakage.when.probability(duties_);
    return mW;
  }

  // Each group counts for as often as its condition holds, and one without any counts always.
  [[nodiscard]] double input_edge_pJ(std::size_t pin) const {
    double pJ = 0;
    for (const InternalEnergy& energy : type_.inputs[pin].energies)
      pJ += energy.share.probability(duties_) * mean_pJ(energy, cell_.inputs[pin], 0);
    return pJ;
  }

  // For each supply, the mean of its groups, by how often each one's input is the cause.
  [[nodiscard]] double output_edge_pJ(std::size_t pin) const {
    const double load_pF = std::ranges::max(nets_[cell_.outputs[pin]].load_pF);
    std::map<std::string_view, std::pair<double, double>> by_supply;
    for (const InternalEnergy& energy : type_.outputs[pin].energies) {
      const Net input = cell_.inputs[energy.input];
      const double weight = activity_.toggles[input] * energy.share.probability(duties_);
      auto& [weights, weighted_pJ] = by_supply[energy.supply];
      weights += weight;
      weighted_pJ += weight * mean_pJ(energy, input, load_pF);
    }
    double pJ = 0;
    for (const auto& [supply, sums] : by_supply)
      pJ += sums.first > 0 ? sums.second / sums.first : 0;
    return pJ;
  }

  [[nodiscard]] double port_pJ(const RamPort& port, double accesses) const {
    const double cycles = activity_.toggles[cell_.inputs[port.clock]] / 2;
    return (accesses * port.access_pJ) + ((cycles - accesses) * port.idle_pJ);
  }

 private:
  [[nodiscard]] double mean_pJ(const InternalEnergy& energy, Net input, double load_pF) const {
    const auto [rise_ns, fall_ns] = nets_[input].slew_ns;
    return (energy.pJ[0].at(energy.inverts ? fall_ns : rise_ns, load_pF) +
            energy.pJ[1].at(energy.inverts ? rise_ns : fall_ns, load_pF)) /
           2;
  }

  const Instance& cell_;
  const CellType& type_;
  std::span<const NetTiming> nets_;
  const GateActivity& activity_;
  std::vector<double> duties_;
};

}  // namespace

BlockPower& BlockPower::operator+=(const BlockPower& other) {
  for (const auto part : {&BlockPower::internal_mW, &BlockPower::pins_mW, &BlockPower::wires_mW,
                          &BlockPower::glitches_mW, &BlockPower::leakage_mW, &BlockPower::ram_mW})
    this->*part += other.*part;
  return *this;
}

std::vector<BlockSize> block_sizes(const Netlist& netlist) {
  std::vector<BlockSize> blocks;
  blocks.reserve(netlist.blocks.size());
  for (const std::string& name : netlist.blocks) blocks.push_back({name});
  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    BlockSize& block = blocks[cell.block];
    (type.ram ? block.ram_um2 : block.logic_um2) += type.area_um2;
    if (type.ram) {
      block.ram_bits += std::ssize(type.ram->data) << type.ram->read.address.size();
    } else {
      ++(type.gate ? block.clock_gates : block.cells);
      block.flip_flops += type.flip_flop ? 1 : 0;
    }
  }
  return blocks;
}

std::vector<BlockPower> block_powers(const Layout& layout, std::span<const NetTiming> nets,
                                     const GateActivity& activity, double supply_V,
                                     double clock_MHz) {
  const Netlist& netlist = layout.netlist;
  const double mW_per_pJ = clock_MHz * 1e-3 / std::max(activity.cycles, 1U);
  const double pJ_per_pF = supply_V * supply_V / 2;
  std::vector<BlockPower> blocks(netlist.blocks.size());
  for (std::size_t index = 0; index < netlist.cells.size(); ++index) {
    const Instance& cell = netlist.cells[index];
    const CellType& type = netlist.type_of(cell);
    const CellMeter meter(cell, type, nets, activity);
    BlockPower power{.leakage_mW = meter.leakage_mW()};
    const auto charge = [&](double& part_mW, Net net, double edge_pJ) {
      part_mW += activity.toggles[net] * edge_pJ * mW_per_pJ;
      power.glitches_mW += activity.glitches[net] * edge_pJ * mW_per_pJ;
    };
    for (std::size_t pin = 0; const Net net : cell.inputs)
      charge(power.internal_mW, net, meter.input_edge_pJ(pin++));
    for (std::size_t pin = 0; const Net net : cell.outputs) {
      charge(power.internal_mW, net, meter.output_edge_pJ(pin++));
      charge(power.pins_mW, net,
             (std::ranges::max(nets[net].load_pF) - layout.wires_pF[net]) * pJ_per_pF);
      charge(power.wires_mW, net, layout.wires_pF[net] * pJ_per_pF);
    }
    if (type.ram) {
      const double ports_pJ = meter.port_pJ(type.ram->read, activity.reads[index]) +
                              meter.port_pJ(type.ram->write, activity.writes[index]);
      power = {.ram_mW = power.logic_mW() + (ports_pJ * mW_per_pJ)};
    }
    blocks[cell.block] += power;
  }
  return blocks;
}

}  // namespace neuristor
