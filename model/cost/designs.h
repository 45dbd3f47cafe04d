// The area, energy and latency of one network as three kinds of chip. docs/models/cost.md has the
// method.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/cost/activity.h"
#include "model/cost/technology.h"

namespace neuristor {

struct Part {
  std::string name;
  double area_mm2 = 0;
  double energy_uJ = 0;  // For one inference.
  std::string basis;     // Published, measured, simulated, scaled or estimated; and how.
  double spread = 1;     // They may be so many times higher or lower.
};

enum class Bound : std::int8_t { kLow = -1, kCentral, kHigh };

struct Design {
  int tiles = 0;
  double latency_ms = 0;
  std::string latency_basis;
  std::vector<Part> parts;

  // A bound has every part at that end of its range.
  [[nodiscard]] double area_mm2(Bound bound = Bound::kCentral) const;
  [[nodiscard]] double energy_uJ(Bound bound = Bound::kCentral) const;
  [[nodiscard]] double power_mW(Bound bound = Bound::kCentral) const {
    return energy_uJ(bound) / latency_ms;
  }
};

// The digital core in the node of its cells.
struct CoreCost {
  Process process;
  double clock_MHz = 0;
  double cycles = 0;  // For one inference, as a mean.
  double worst_cycles = 0;
  double idle_power_mW = 0;
  std::vector<Part> parts{};
};

// Borrows all of them.
struct CostBasis {
  const Technology& technology;
  const MappedNetwork& chip;
  const ConverterSettings& converters;
  const Activity& activity;
  const NetworkGraph& graph;
};

// From the real mapping and the simulated activity.
[[nodiscard]] Design analog_design(const CostBasis& basis);
[[nodiscard]] Design mixed_signal_design(const CostBasis& basis);
[[nodiscard]] Design digital_design(const CostBasis& basis, const CoreCost& core);

// From MEMprop's assumptions. They need analog neurons.
[[nodiscard]] Design paper_analog_design(const CostBasis& basis);
[[nodiscard]] Design paper_mixed_signal_design(const CostBasis& basis);

// For the digital design: from a read of the layer until all its columns are converted.
[[nodiscard]] double conversion_us(const Technology& technology,
                                   const ConverterSettings& converters, const TiledMatrix& layer);

// Of the digital design, while it waits for an event.
[[nodiscard]] double idle_power_mW(const CostBasis& basis, const CoreCost& core);

// From the node of some cells to that of the tiles.
[[nodiscard]] Part scaled_to_chip(Part part, const Process& cells, const Technology& technology);

}  // namespace neuristor
