// Where the router keeps a program's maps, and its table of projections.
#pragma once

#include <span>
#include <vector>

#include "model/golden/register_file.h"

namespace neuristor {

struct RouterLayout {
  std::vector<PopulationRegisters> populations;
  std::vector<ProjectionRegisters> projections;
  Word map_groups = 0;  // That all the maps take up.
};

// Of the variant, only the lanes count.
[[nodiscard]] RouterLayout router_layout(int inputs, std::span<const LayerWiring> layers,
                                         const CoreVariant& variant);

// Loads the table, from this index on.
[[nodiscard]] std::vector<RegisterWrite> projection_writes(
    std::span<const ProjectionRegisters> projections, Word first_index = 0);

}  // namespace neuristor
