// How hard write-verify has to try on a device.
#pragma once

#include "model/crossbar/tile_settings.h"

namespace neuristor {

// The fewest writes, with the tolerance that suits them, that program a trial array about as well
// as any do.
[[nodiscard]] ProgrammingSettings programming_for(const TileSettings& tiles);

}  // namespace neuristor
