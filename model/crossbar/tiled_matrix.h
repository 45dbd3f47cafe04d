// A signed matrix, held as pairs of conductances on 128 x 128 tiles.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "neuristor/core_spec.h"

namespace neuristor {

inline constexpr int kTileSize = 1 << spec::kTileRowBits;

struct TileSettings {
  double g_min_uS = 10;
  double g_max_uS = 100;
  double read_mV = 100;  // On a row of the first layer, for an input of 1.
};

// Input i drives row i. Output o is the current of column 2 o less that of column 2 o + 1. Tiles
// cut this array from the top left, so those at the right and the bottom may be smaller.
struct Tile {
  int first_row = 0;
  int first_column = 0;
  Eigen::MatrixXf conductance_uS;  // Rows by columns.
};

struct TiledMatrix {
  int inputs = 0;
  int outputs = 0;
  double uS_per_weight = 0;
  std::vector<Tile> tiles;
  std::int64_t pulses = 0;  // What it took to program them.

  // Each output's current for a unit voltage on each input: outputs by inputs. Whatever reads the
  // tiles goes through this.
  [[nodiscard]] Eigen::MatrixXf transfer_uS() const;
};

// Tiles of the right sizes and places, with every cell at zero.
[[nodiscard]] TiledMatrix blank_tiles(int inputs, int outputs);

// `weights` is outputs by inputs. The largest magnitude spans the whole conductance range. One cell
// of each pair stays at g_min; the other is ideal, and reaches its target with one pulse.
[[nodiscard]] TiledMatrix program_tiles(const Eigen::MatrixXf& weights,
                                        const TileSettings& settings);

// Throws an Error if the settings contradict one another.
void check_tile_settings(const TileSettings& settings);

}  // namespace neuristor
