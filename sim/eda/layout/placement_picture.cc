#include "sim/eda/layout/placement_picture.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "model/base/sorting.h"

namespace neuristor {
namespace {

struct Shading {
  std::string name;
  double area_um2 = 0;
  std::string cells{};  // Each as a stroke along its row.
};

}  // namespace

std::string placement_to_svg(const Netlist& netlist, const Placement& placement) {
  constexpr std::array kColours{"#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7",
                                "#56b4e9", "#d8c800", "#000000", "#999999"};
  const double letter_um = std::max(placement.width_um, placement.height_um) / 45;
  std::vector<Shading> blocks;
  for (std::string name : netlist.blocks) {
    std::ranges::replace_if(name, [](unsigned char sign) { return std::isalnum(sign) == 0; }, ' ');
    blocks.push_back({name});
  }
  std::string body;
  for (std::size_t index = 0; const Instance& cell : netlist.cells) {
    const auto [x_um, y_um] = placement.centres[index++];
    const Outline& outline = placement.outlines[cell.type];
    const double left_um = x_um - (outline.width_um / 2);
    const double down_um = placement.height_um - y_um;
    Shading& block = blocks[cell.block];
    if (const std::optional<RamPins>& ram = netlist.type_of(cell).ram) {
      body += fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="#e3e7ec" stroke="#39424e"/>)"
          R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle" font-size="70%">{}, {} x {}</text>)"
          "\n",
          left_um, down_um - (outline.height_um / 2), outline.width_um, outline.height_um, x_um,
          down_um + (letter_um / 3), block.name, 1 << ram->read.address.size(), ram->data.size());
      continue;
    }
    block.area_um2 += outline.width_um * outline.height_um;
    block.cells += fmt::format("M{:.1f} {:.1f}h{:.1f}", left_um, down_um, outline.width_um);
  }
  sort_by(blocks, [](const Shading& block) { return -block.area_um2; });
  for (std::size_t rank = 0; const Shading& block : blocks) {
    const char* colour = kColours[std::min(rank, kColours.size() - 1)];
    body += fmt::format(R"(<path stroke="{}" stroke-width="{:.2f}" d="{}"/>)"
                        "\n",
                        colour, placement.row_um, block.cells);
    if (++rank > kColours.size()) continue;
    body +=
        fmt::format(R"(<text x="{:.1f}" y="{:.1f}"><tspan fill="{}">&#9632;</tspan> {}</text>)"
                    "\n",
                    placement.width_um + letter_um, 1.5 * letter_um * static_cast<double>(rank + 1),
                    colour, rank == kColours.size() ? "other blocks" : block.name);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="-2 -2 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="{2:.1f}">)"
      "\n"
      R"(<rect x="-2" y="-2" width="100%" height="100%" fill="white"/><rect width="{3:.1f}" height="{4:.1f}" fill="none" stroke="black"/>)"
      "\n"
      R"(<text x="{5:.1f}" y="{2:.1f}">{3:.0f} x {4:.0f} &#181;m</text>)"
      "\n{6}</svg>\n",
      placement.width_um + (13 * letter_um), placement.height_um + 4, letter_um, placement.width_um,
      placement.height_um, placement.width_um + letter_um, body);
}

}  // namespace neuristor
