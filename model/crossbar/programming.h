// From a layer's weights to real, programmed, aged tiles.
#pragma once

#include <Eigen/Core>
#include <cstdint>

#include "neuristor/crossbar/tiled_matrix.h"

namespace neuristor {

// Names a layer's tiles, together with TileSettings::chip.
struct LayerId {
  std::uint64_t seed = 0;
  std::uint64_t layer = 0;
};

// `weights` is outputs by inputs. The largest magnitude spans the whole conductance range.
[[nodiscard]] TiledMatrix program_tiles(const Eigen::MatrixXf& weights,
                                        const TileSettings& settings, LayerId id = {},
                                        int threads = 1);

}  // namespace neuristor
