#include "sim/eda/layout/placement.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/base/sorting.h"
#include "model/base/subprocess.h"
#include "sim/eda/lockstep/build_cache.h"

namespace neuristor {
namespace {

constexpr const char* kPlacer = "coloquinte";
constexpr int kChannelRows = 4;  // Beside each macro, for its wires and their buffers.

// A cell that was made from a model has no LEF. A macro of those has its pins along its lower edge.
Outline outline_of(const CellType& type, const Pdk& pdk, double row_um) {
  if (const auto found = pdk.outlines.find(type.name); found != pdk.outlines.end())
    return found->second;
  const double height_um = type.ram ? std::sqrt(type.area_um2) / 2 : row_um;
  Outline outline{type.area_um2 / height_um, height_um};
  for (const auto* pins : {&type.inputs, &type.outputs}) {
    for (double index = 0; const CellPin& pin : *pins)
      outline.pins[pin.name] = {outline.width_um * ++index / static_cast<double>(pins->size()), 0};
  }
  return outline;
}

void add_outlines(const Netlist& netlist, const Pdk& pdk, Placement& placement) {
  placement.outlines.clear();
  for (const CellType& type : netlist.types)
    placement.outlines.push_back(outline_of(type, pdk, placement.row_um));
}

double area_of(const Netlist& netlist, int cell) {
  return netlist.type_of(netlist.cells[cell]).area_um2;
}

// How many of the macros make about half of their area. Those of one bank stay together.
std::size_t halfway(const Netlist& netlist, std::span<const int> macros) {
  double excess_um2 = 0;  // Of the later ones.
  for (const int cell : macros) excess_um2 += area_of(netlist, cell);
  std::pair<double, std::size_t> best{excess_um2, 0};
  for (std::size_t count = 1; count < macros.size(); ++count) {
    excess_um2 -= 2 * area_of(netlist, macros[count - 1]);
    if (netlist.cells[macros[count - 1]].name != netlist.cells[macros[count]].name)
      best = std::min(best, {std::abs(excess_um2), count});
  }
  return best.second;
}

// Shelves of macros, from the edge of the core inwards, and the largest first. Gives their height.
double stack(const Netlist& netlist, std::span<int> macros, Placement& plan) {
  sort_by(macros, [&](int cell) { return -area_of(netlist, cell); });
  const double channel_um = kChannelRows * plan.row_um;
  Point next;
  double top_um = 0;
  for (const int cell : macros) {
    const Outline& outline = plan.outlines[netlist.cells[cell].type];
    if (next.x_um + outline.width_um > plan.width_um) next = {0, top_um};
    plan.centres[cell] = {next.x_um + (outline.width_um / 2), next.y_um + (outline.height_um / 2)};
    next.x_um += outline.width_um + channel_um;
    top_um =
        std::max(top_um, next.y_um + (std::ceil(outline.height_um / plan.row_um) * plan.row_um) +
                             channel_um);
  }
  return top_um;
}

Placement floorplan(const Netlist& netlist, const Pdk& pdk) {
  Placement plan{.row_um = pdk.outlines.at(pdk.typical.buffers().front().name).height_um};
  add_outlines(netlist, pdk, plan);
  const double channel_um = kChannelRows * plan.row_um;
  std::vector<int> macros;
  double area_um2 = 0;
  double widest_um = 0;
  for (int index = 0; const Instance& cell : netlist.cells) {
    const Outline& outline = plan.outlines[cell.type];
    if (netlist.type_of(cell).ram) {
      macros.push_back(index);
      area_um2 += (outline.width_um + channel_um) * (outline.height_um + channel_um);
      widest_um = std::max(widest_um, outline.width_um + channel_um);
    } else {
      area_um2 += outline.width_um * outline.height_um / pdk.technology.wires.utilisation;
    }
    ++index;
  }
  // A whole number of the widest macro fits across.
  const double side_um = std::sqrt(area_um2);
  plan.width_um =
      macros.empty() ? side_um : widest_um * std::max(1.0, std::round(side_um / widest_um));
  plan.centres.resize(netlist.cells.size());
  const std::span<int> lower = std::span(macros).first(halfway(netlist, macros));
  const std::span<int> upper = std::span(macros).subspan(lower.size());
  const double stacks_um = std::max(stack(netlist, lower, plan), stack(netlist, upper, plan));
  plan.height_um =
      std::ceil(std::max(area_um2 / plan.width_um, 2 * stacks_um) / plan.row_um) * plan.row_um;
  for (const int cell : upper) plan.centres[cell].y_um = plan.height_um - plan.centres[cell].y_um;
  return plan;
}

// The placer reads the Bookshelf format, whose lengths are whole numbers.
class Bookshelf {
 public:
  Bookshelf(const Netlist& netlist, Placement& placement)
      : netlist_(netlist), placement_(placement) {}

  void run(std::vector<std::string> options, const std::function<void()>& on_miss) {
    options.insert(options.begin(),
                   {find_placer(), "core.aux", "--seed", "1", "--save-solution", "placed.pl"});
    ToolJob job{{{"core.aux", "RowBasedPlacement : core.nodes core.nets core.pl core.scl\n"},
                 {"core.nets", nets()},
                 {"core.scl", rows()}},
                std::move(options),
                "placed.pl",
                "--show-parameters"};
    for (std::size_t index = 0; const Instance& cell : netlist_.cells) {
      const Outline& outline = placement_.outlines[cell.type];
      const bool is_macro = netlist_.type_of(cell).ram.has_value();
      const Point centre = placement_.centres[index];
      job.inputs["core.nodes"] +=
          fmt::format("c{} {} {}{}\n", index, units(outline.width_um), units(outline.height_um),
                      is_macro ? " terminal" : "");
      job.inputs["core.pl"] +=
          fmt::format("c{} {} {} : N\n", index++, units(centre.x_um - (outline.width_um / 2)),
                      units(centre.y_um - (outline.height_um / 2)));
    }
    take(read_file(job.cached("placement", on_miss), kBuildFileLimitBytes));
  }

 private:
  static constexpr int kUnitsPerRow = 64;

  [[nodiscard]] std::int64_t units(double um) const {
    return std::llround(um / placement_.row_um * kUnitsPerRow);
  }

  [[nodiscard]] std::string rows() const {
    std::string text;
    for (std::int64_t y = 0; y < units(placement_.height_um); y += kUnitsPerRow) {
      text += fmt::format(
          "CoreRow Horizontal\nCoordinate : {}\nHeight : {}\nSubrowOrigin : 0 NumSites : {}\nEnd\n",
          y, kUnitsPerRow, units(placement_.width_um));
    }
    return text;
  }

  // The largest nets get trees later, so they must not pull their cells together.
  [[nodiscard]] std::string nets() const {
    constexpr std::size_t kMostPins = 500;
    std::vector<std::vector<std::string>> pins(netlist_.net_count);
    for (int index = 0; const Instance& cell : netlist_.cells) {
      const CellType& type = netlist_.type_of(cell);
      for (const auto& [own, nets] :
           {std::tie(type.inputs, cell.inputs), std::tie(type.outputs, cell.outputs)}) {
        for (std::size_t pin = 0; pin < nets.size(); ++pin) {
          const Point at = placement_.pin(netlist_, index, own[pin].name);
          const Point centre = placement_.centres[index];
          pins[nets[pin]].push_back(fmt::format("c{} B : {} {}\n", index,
                                                units(at.x_um - centre.x_um),
                                                units(at.y_um - centre.y_um)));
        }
      }
      ++index;
    }
    std::string text;
    for (Net net = 2; net < netlist_.net_count; ++net) {
      if (pins[net].size() < 2 || pins[net].size() > kMostPins) continue;
      text += fmt::format("NetDegree : {}\n{}", pins[net].size(), fmt::join(pins[net], ""));
    }
    return text;
  }

  void take(const std::string& solution) {
    const double um_per_unit = placement_.row_um / kUnitsPerRow;
    std::istringstream lines(solution);
    std::size_t index = 0;
    for (std::string line; std::getline(lines, line) && index < netlist_.cells.size();) {
      std::istringstream words(line);
      std::string name;
      Point corner;
      if (!(words >> name >> corner.x_um >> corner.y_um)) continue;
      const Outline& outline = placement_.outlines[netlist_.cells[index].type];
      placement_.centres[index++] = {(corner.x_um * um_per_unit) + (outline.width_um / 2),
                                     (corner.y_um * um_per_unit) + (outline.height_um / 2)};
    }
    if (index < netlist_.cells.size())
      throw Error("{} placed only {} of {} cells", kPlacer, index, netlist_.cells.size());
  }

  const Netlist& netlist_;
  Placement& placement_;
};

}  // namespace

Point Placement::pin(const Netlist& netlist, int cell, const std::string& name) const {
  const Point centre = centres[cell];
  if (!netlist.type_of(netlist.cells[cell]).ram) return centre;
  const Outline& outline = outlines[netlist.cells[cell].type];
  const auto found = outline.pins.find(name);
  if (found == outline.pins.end()) return centre;
  const double mirror = centre.y_um < height_um / 2 ? -1 : 1;
  return {centre.x_um + found->second.x_um - (outline.width_um / 2),
          centre.y_um + (mirror * (found->second.y_um - (outline.height_um / 2)))};
}

std::string find_placer() {
  std::error_code unknown;
  const fs::path beside = own_program().parent_path() / kPlacer;
  if (fs::exists(beside, unknown)) return beside;
  return is_installed(kPlacer) ? kPlacer : "";
}

Placement place(const Netlist& netlist, const Pdk& pdk, const std::function<void()>& on_miss) {
  Placement placement = floorplan(netlist, pdk);
  // The cells are widened until they almost fill the rows, which leaves room everywhere.
  Bookshelf(netlist, placement).run({"--effort", "3", "--density", "0.9"}, on_miss);
  return placement;
}

void legalise(const Netlist& netlist, const Pdk& pdk, Placement& placement) {
  add_outlines(netlist, pdk, placement);
  Bookshelf(netlist, placement).run({"--no-global", "--detailed.nb_passes", "0"}, [] {});
}

}  // namespace neuristor
