#include "model/cost/write_cost.h"

#include <algorithm>
#include <cmath>

#include "model/device/device.h"

namespace neuristor {
namespace {

// A cell's current and a line's charge both come from a supply above the stronger pulse.
Part drivers_part(const WriteActivity& activity, const DeviceSettings& device,
                  const Technology& technology) {
  const double set_V = std::abs(whole_pulse(device, Direction::kSet).volt);
  const double reset_V = std::abs(whole_pulse(device, Direction::kReset).volt);
  const double pulse_V = (set_V + reset_V) / 2;
  const double supply_V = std::max(set_V, reset_V) + technology.driver_headroom_V;
  const double lines_uJ =
      activity.line_cells * technology.line_fF_per_cell * pulse_V * supply_V * 1e-9;
  return {"drivers", 0, (activity.cells_uJ * ((supply_V / pulse_V) - 1)) + lines_uJ,
          "estimated: their headroom and the lines' charge; their area is not counted",
          technology.spreads.analog};
}

Part ram_part(const char* name, const RamUse& use, const RamKit& rams,
              const Technology& technology) {
  const RamMacro ram = rams.catalogue.whole(use.words, use.word_bits);
  return scaled_to_chip(
      {name, use.copies * ram.area_um2 * 1e-6, use.accesses * ram.access_pJ * 1e-6,
       "estimated: RAM macros, and their counted accesses", technology.spreads.ram},
      rams.process, technology);
}

}  // namespace

std::vector<Part> write_parts(const WriteActivity& activity, int samples,
                              const DeviceSettings& device, const RamKit& rams,
                              const Technology& technology) {
  std::vector<Part> parts{{"cells", 0, activity.cells_uJ, "simulated: V^2 G t of each pulse",
                           technology.spreads.analog},
                          drivers_part(activity, device, technology)};
  if (activity.carries.copies > 0)
    parts.push_back(ram_part("carry_ram", activity.carries, rams, technology));
  if (activity.row_lists.copies > 0)
    parts.push_back(ram_part("row_list_ram", activity.row_lists, rams, technology));
  for (Part& part : parts) part.energy_uJ /= samples;
  return parts;
}

}  // namespace neuristor
