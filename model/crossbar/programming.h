// From a layer's weights to real, programmed, aged tiles.
#pragma once

#include <Eigen/Core>
#include <cstdint>

#include "model/crossbar/tiled_matrix.h"
#include "model/device/cell.h"

namespace neuristor {

// Names a layer's tiles, together with TileSettings::chip.
struct LayerId {
  std::uint64_t seed = 0;
  std::uint64_t layer = 0;
};

[[nodiscard]] inline CellId tile_id(LayerId id, const TileSettings& settings, int tile) {
  return {id.seed, static_cast<std::uint64_t>(settings.chip), (id.layer << 32) + tile};
}

// `weights` is outputs by inputs. The whole conductance range spans the largest magnitude, or
// `room_for` if that is larger.
[[nodiscard]] TiledMatrix program_tiles(const Eigen::MatrixXf& weights,
                                        const TileSettings& settings, LayerId id = {},
                                        int threads = 1, double room_for = 0);

// The same tiles before they are written, with the cells' targets as their conductances.
[[nodiscard]] TiledMatrix tile_targets(const Eigen::MatrixXf& weights, const TileSettings& settings,
                                       LayerId id, int threads, double room_for);

}  // namespace neuristor
