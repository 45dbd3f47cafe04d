#include "sim/eda/layout/buffering.h"

#include <algorithm>
#include <cmath>

#include "model/base/sorting.h"

namespace neuristor {
namespace {

struct TreeRule {
  double fanout;  // A net may be as slow as the smallest buffer is with so many of its own inputs.
  double margin;  // A new buffer could drive so many times its load.
};
constexpr TreeRule kSignalRule{32, 2.5};
constexpr TreeRule kClockRule{20, 1};

class TreeBuilder {
 public:
  TreeBuilder(Netlist& netlist, const CellLibrary& library, const Wiring& wiring,
              Placement* placement, TreeRule rule)
      : netlist_(netlist),
        wiring_(wiring),
        placement_(placement),
        buffers_(library.buffers()),
        unit_pF_(buffers_.front().inputs[0].capacitance_pF[0]),
        slew_ns_(buffers_.front().outputs[0].worst(&Arc::slew_ns, 0, rule.fanout * unit_pF_)),
        margin_(rule.margin) {
    constexpr double kStrongest =
        9;  // Times the smallest. Beyond that, a wire's resistance counts.
    const double most_pF = kStrongest * limit_pF(buffers_.front().outputs[0]);
    std::erase_if(buffers_,
                  [&](const CellType& type) { return limit_pF(type.outputs[0]) > most_pF; });
    for (const CellType& type : buffers_)
      strongest_pF_ = std::max(strongest_pF_, limit_pF(type.outputs[0]));
  }

  // Each round puts buffers before groups of the sinks, which then are the sinks of the next.
  void build(Net net, NetEnds ends, int block, bool is_root) {
    constexpr int kMostRounds = 12;
    const Terminal& driver = ends.driver;
    // A port is driven by the smallest buffer. One of the core's own takes over the clock at once.
    const double limit =
        is_root ? 0
                : limit_pF(driver.cell < 0
                               ? buffers_.front().outputs[0]
                               : netlist_.type_of(netlist_.cells[driver.cell]).outputs[driver.pin]);
    for (int round = 0; round < kMostRounds && exceeds(driver, ends.sinks, limit); ++round) {
      std::vector<std::span<Terminal>> groups;
      split(ends.sinks, groups);
      std::vector<Terminal> buffers;
      buffers.reserve(groups.size());
      for (const std::span<Terminal> group : groups) {
        const bool is_repeater = groups.size() == 1 || group.size() == 1;
        buffers.push_back(add_buffer(
            net, group, is_repeater ? towards(driver, group) : Terminal{.at = centre_of(group)},
            block));
      }
      ends.sinks = std::move(buffers);
      if (groups.size() == 1 && distance_um(driver.at, ends.sinks[0].at) < 1) return;
    }
  }

 private:
  // The load at which an output reaches the slowest slew that is allowed.
  [[nodiscard]] double limit_pF(const CellPin& output) const {
    const double probe_pF = kSignalRule.fanout * unit_pF_;
    const double unloaded_ns = output.worst(&Arc::slew_ns, 0, 0);
    const double added_ns = output.worst(&Arc::slew_ns, 0, probe_pF) - unloaded_ns;
    constexpr double kLeastFanout = 4;  // With less, a buffer would be no relief.
    return added_ns > 0
               ? std::max(probe_pF * (slew_ns_ - unloaded_ns) / added_ns, kLeastFanout * unit_pF_)
               : INFINITY;
  }

  // The pins alone often say so, and a large net's wire takes long to find.
  [[nodiscard]] bool exceeds(const Terminal& driver, std::span<const Terminal> sinks,
                             double pF) const {
    double pins_pF = 0;
    for (const Terminal& sink : sinks) pins_pF += sink.pF;
    return pins_pF > pF || wiring_.load_pF(driver, sinks) > pF;
  }

  // Halves them across their longer side, until one buffer can drive each part.
  // NOLINTNEXTLINE(misc-no-recursion): each call halves them.
  void split(std::span<Terminal> sinks, std::vector<std::span<Terminal>>& groups) const {
    if (sinks.size() == 1 || !exceeds({.at = centre_of(sinks)}, sinks, strongest_pF_)) {
      groups.push_back(sinks);
      return;
    }
    const auto extent = [&](double Point::* axis) {
      const auto [low, high] =
          std::ranges::minmax(sinks, {}, [&](const Terminal& sink) { return sink.at.*axis; });
      return high.at.*axis - low.at.*axis;
    };
    const auto axis = extent(&Point::x_um) > extent(&Point::y_um) ? &Point::x_um : &Point::y_um;
    sort_by(sinks, [&](const Terminal& sink) { return sink.at.*axis; });
    split(sinks.first(sinks.size() / 2), groups);
    split(sinks.subspan(sinks.size() / 2), groups);
  }

  // As near to the driver as a buffer can be, and still drive the group.
  [[nodiscard]] Terminal towards(const Terminal& driver, std::span<const Terminal> group) const {
    const Point centre = centre_of(group);
    const double spare_pF = std::max(0.0, strongest_pF_ - wiring_.load_pF({.at = centre}, group));
    const double way_pF = distance_um(centre, driver.at) * wiring_.pF_per_um();
    const double part = spare_pF >= way_pF ? 1 : spare_pF / way_pF;
    return {.is_far = driver.is_far,
            .at = {std::lerp(centre.x_um, driver.at.x_um, part),
                   std::lerp(centre.y_um, driver.at.y_um, part)}};
  }

  // Gives the buffer's input.
  Terminal add_buffer(Net net, std::span<const Terminal> group, const Terminal& output, int block) {
    const double load_pF = std::min(margin_ * wiring_.load_pF(output, group), strongest_pF_);
    const CellType& type = *std::ranges::find_if(
        buffers_, [&](const CellType& buffer) { return limit_pF(buffer.outputs[0]) >= load_pF; });
    for (const Terminal& sink : group) *sink.net = netlist_.net_count;
    Instance& buffer = netlist_.cells.emplace_back(
        Instance{"buffer", netlist_.add_type(type), block, {net}, {netlist_.net_count++}});
    if (placement_ != nullptr) placement_->centres.push_back(output.at);
    return {buffer.inputs.data(),
            static_cast<int>(netlist_.cells.size()) - 1,
            0,
            type.inputs[0].capacitance_pF[0],
            false,
            output.at};
  }

  Netlist& netlist_;
  const Wiring& wiring_;
  Placement* placement_;
  std::vector<CellType> buffers_;
  double unit_pF_;
  double slew_ns_;
  double margin_;
  double strongest_pF_ = 0;
};

}  // namespace

void add_buffers(Netlist& netlist, const CellLibrary& library, const Wiring& wiring,
                 Placement* placement) {
  TreeBuilder signals(netlist, library, wiring, placement, kSignalRule);
  TreeBuilder clocks(netlist, library, wiring, placement, kClockRule);
  const std::vector<bool> is_clock = netlist.clock_nets();
  for (Net net = 0; NetEnds& ends : wiring.ends_of(netlist)) {
    const int driver = ends.driver.cell;
    if (!ends.sinks.empty() && is_clock[net]) {
      clocks.build(net, std::move(ends), netlist.add_block(kClockTreeBlock), driver < 0);
    } else if (!ends.sinks.empty()) {
      signals.build(net, std::move(ends),
                    driver < 0 ? netlist.add_block("top") : netlist.cells[driver].block, false);
    }
    ++net;
  }
}

}  // namespace neuristor
