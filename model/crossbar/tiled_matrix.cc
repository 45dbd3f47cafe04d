#include "model/crossbar/tiled_matrix.h"

#include <algorithm>
#include <numeric>

#include "model/base/parallel.h"

namespace neuristor {
namespace {

std::vector<int> block_of(int block, int block_size, int total) {
  std::vector<int> indices(std::min(block_size, total - (block * block_size)));
  std::iota(indices.begin(), indices.end(), block * block_size);
  return indices;
}

}  // namespace

WriteReport& WriteReport::operator+=(const WriteReport& other) {
  pulses += other.pulses;
  energy_uJ += other.energy_uJ;
  cells += other.cells;
  missed_cells += other.missed_cells;
  stuck_cells += other.stuck_cells;
  worn_cells += other.worn_cells;
  return *this;
}

void TiledMatrix::solve(const WireSettings& wires, double read_noise, int threads) {
  transfer_uS.resize(outputs, inputs);
  read_variance_uS2.resize(read_noise > 0 ? outputs : 0, inputs);
  parallel_for(static_cast<int>(tiles.size()), threads, [&](int index, int /*worker*/) {
    const Tile& tile = tiles[index];
    // Megohms go with microsiemens as ohms with siemens.
    const Eigen::MatrixXd effective_uS = effective_conductance_S(
        tile.conductance_uS.cast<double>(),
        {wires.row_ohm / 1e6, wires.column_ohm / 1e6, wires.driver_ohm / 1e6});
    tile.for_each_pair(effective_uS, [&](int output, int input, double plus, double minus) {
      transfer_uS(output, input) = static_cast<float>(plus - minus);
      if (read_noise == 0) return;
      read_variance_uS2(output, input) =
          static_cast<float>(read_noise * read_noise * ((plus * plus) + (minus * minus)));
    });
  });
}

double TiledMatrix::wire_gain() const {
  double delivered = 0;
  double held = 0;
  for (const Tile& tile : tiles) {
    tile.for_each_pair(tile.conductance_uS, [&](int output, int input, double plus, double minus) {
      delivered += (plus - minus) * transfer_uS(output, input);
      held += (plus - minus) * (plus - minus);
    });
  }
  return delivered > 0 ? std::min(delivered / held, 1.0) : 1;
}

TiledMatrix blank_tiles(int inputs, int outputs, Mapping mapping) {
  const int slots = mapping == Mapping::kBalanced ? kTileSize / 2 : kTileSize - 1;
  TiledMatrix matrix;
  matrix.inputs = inputs;
  matrix.outputs = outputs;
  for (int row = 0; row < parts_of(inputs, kTileSize); ++row) {
    for (int column = 0; column < parts_of(outputs, slots); ++column) {
      Tile& tile = matrix.tiles.emplace_back(Tile{row,
                                                  column,
                                                  mapping,
                                                  block_of(row, kTileSize, inputs),
                                                  block_of(column, slots, outputs),
                                                  {}});
      tile.conductance_uS.setZero(tile.rows(), tile.columns());
    }
  }
  return matrix;
}

}  // namespace neuristor
