#include "sim/eda/layout/wiring.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

// Prim's tree. A router's has junctions, which save about a tenth, and detours, which cost as much.
double spanning_tree_um(Point root, std::span<const Terminal> sinks) {
  std::vector<std::pair<double, Point>> left;
  for (const Terminal& sink : sinks) left.emplace_back(distance_um(root, sink.at), sink.at);
  double sum_um = 0;
  while (!left.empty()) {
    std::swap(*std::ranges::min_element(left, {}, &std::pair<double, Point>::first), left.back());
    const auto [um, joined] = left.back();
    left.pop_back();
    sum_um += um;
    for (auto& [nearest_um, point] : left)
      nearest_um = std::min(nearest_um, distance_um(joined, point));
  }
  return sum_um;
}

void place_ports(NetEnds& ends, double width_um) {
  const auto beside = [&](Point inner) {
    return Point{inner.x_um < width_um / 2 ? 0 : width_um, inner.y_um};
  };
  if (ends.driver.cell < 0 && !ends.sinks.empty()) ends.driver.at = beside(centre_of(ends.sinks));
  for (Terminal& sink : ends.sinks) {
    if (sink.cell < 0) sink.at = beside(ends.driver.at);
  }
}

}  // namespace

Point centre_of(std::span<const Terminal> terminals) {
  Point centre;
  for (const Terminal& terminal : terminals) {
    centre.x_um += terminal.at.x_um / static_cast<double>(terminals.size());
    centre.y_um += terminal.at.y_um / static_cast<double>(terminals.size());
  }
  return centre;
}

double distance_um(Point from, Point to) {
  return std::abs(from.x_um - to.x_um) + std::abs(from.y_um - to.y_um);
}

Wiring::Wiring(const Netlist& netlist, const Pdk& pdk, const Placement* placement)
    : model_(pdk.technology.wires), placement_(placement), port_pF_(pdk.port_load_pF()) {
  double rows_um2 = 0;
  for (const Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    (type.ram ? core_um2_ : rows_um2) +=
        type.area_um2 / (type.ram ? kMacroUtilisation : model_.utilisation);
  }
  pitch_um_ = std::sqrt(rows_um2 / static_cast<double>(netlist.cells.size()));
  core_um2_ =
      placement != nullptr ? placement->width_um * placement->height_um : core_um2_ + rows_um2;
}

std::vector<NetEnds> Wiring::ends_of(Netlist& netlist) const {
  std::vector<NetEnds> ends(netlist.net_count);
  for (int index = 0; Instance& cell : netlist.cells) {
    const CellType& type = netlist.type_of(cell);
    const auto terminal = [&](Net& net, int pin, const CellPin& own) {
      return Terminal{&net,
                      index,
                      pin,
                      std::ranges::max(own.capacitance_pF),
                      type.ram.has_value(),
                      placement_ != nullptr ? placement_->pin(netlist, index, own.name) : Point{}};
    };
    for (int pin = 0; pin < std::ssize(cell.inputs); ++pin)
      ends[cell.inputs[pin]].sinks.push_back(terminal(cell.inputs[pin], pin, type.inputs[pin]));
    for (int pin = 0; pin < std::ssize(cell.outputs); ++pin)
      ends[cell.outputs[pin]].driver = terminal(cell.outputs[pin], pin, type.outputs[pin]);
    ++index;
  }
  for (auto& [name, nets] : netlist.inputs) {
    for (Net& net : nets) ends[net].driver = {.net = &net, .is_far = true};
  }
  for (auto& [name, nets] : netlist.outputs) {
    for (Net& net : nets) ends[net].sinks.push_back({.net = &net, .pF = port_pF_, .is_far = true});
  }
  ends[0] = ends[1] = {};
  if (placement_ == nullptr) return ends;
  for (NetEnds& net : ends) place_ports(net, placement_->width_um);
  return ends;
}

double Wiring::length_um(const Terminal& driver, std::span<const Terminal> sinks) const {
  if (placement_ != nullptr) return spanning_tree_um(driver.at, sinks);
  if (sinks.empty()) return 0;
  const bool is_far = driver.is_far || std::ranges::any_of(sinks, &Terminal::is_far);
  return (pitch_um_ * model_.pitches * std::pow(sinks.size(), model_.fanout_exponent)) +
         (is_far ? model_.far_share * std::sqrt(core_um2_) : 0);
}

double Wiring::load_pF(const Terminal& driver, std::span<const Terminal> sinks) const {
  double pF = length_um(driver, sinks) * pF_per_um();
  for (const Terminal& sink : sinks) pF += sink.pF;
  return pF;
}

}  // namespace neuristor
