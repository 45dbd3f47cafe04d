// What programs a run's tiles through the engine: the driver's targets, and the cells of the tiles'
// model.
#pragma once

#include <string>

#include "sim/eda/lockstep/build_cache.h"
#include "sim/flow/run/trained_run.h"

namespace neuristor {

struct CellExport {
  Files files;
  std::string tile_parameters;  // More for neuristor_tiles, each after a comma.
};

[[nodiscard]] CellExport export_cells(TrainedRun& run);

}  // namespace neuristor
