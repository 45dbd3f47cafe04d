#include "model/crossbar/tiled_matrix.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/base/parallel.h"
#include "model/device/device.h"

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

void TiledMatrix::solve(const WireSettings& wires, const Imperfections& faults, int threads) {
  transfer_uS.resize(outputs, inputs);
  read_variance_uS2.resize(faults.has_read_noise() ? outputs : 0, inputs);
  parallel_for(static_cast<int>(tiles.size()), threads, [&](int index, int /*worker*/) {
    const Tile& tile = tiles[index];
    const Eigen::MatrixXd cells_uS = tile.conductance_uS.cast<double>();
    const Eigen::MatrixXd effective_uS = effective_conductance_S(cells_uS, wires.in_megohms());
    tile.for_each_pair(effective_uS, [&](int output, int input, double plus, double minus) {
      transfer_uS(output, input) = static_cast<float>(plus - minus);
      if (!faults.has_read_noise()) return;
      read_variance_uS2(output, input) = static_cast<float>(faults.read_noise * faults.read_noise *
                                                            ((plus * plus) + (minus * minus)));
    });
    if (faults.read_noise_uS.empty()) return;
    const Eigen::MatrixXd noise_uS =
        cells_uS.binaryExpr(effective_uS, [&](double own_uS, double seen_uS) {
          return value_at(faults.read_noise_uS, own_uS) * (seen_uS < own_uS ? seen_uS / own_uS : 1);
        });
    tile.for_each_pair(noise_uS, [&](int output, int input, double plus, double minus) {
      read_variance_uS2(output, input) += static_cast<float>((plus * plus) + (minus * minus));
    });
  });
  // A cell gets only the wires' gain of its row's voltage, so its cubic term falls with the fourth
  // power of that, where its linear one falls with the first.
  if (faults.iv_V > 0) bend_mV = 1e3 * faults.iv_V / std::pow(wire_gain(), 1.5);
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

TiledMatrix blank_tiles(int inputs, int outputs, Mapping mapping, TileSize size) {
  const int slots = mapping == Mapping::kBalanced ? size.columns / 2 : size.columns - 1;
  TiledMatrix matrix;
  matrix.inputs = inputs;
  matrix.outputs = outputs;
  matrix.size = size;
  for (int row = 0; row < parts_of(inputs, size.rows); ++row) {
    for (int column = 0; column < parts_of(outputs, slots); ++column) {
      Tile& tile = matrix.tiles.emplace_back(Tile{row,
                                                  column,
                                                  mapping,
                                                  block_of(row, size.rows, inputs),
                                                  block_of(column, slots, outputs),
                                                  {}});
      tile.conductance_uS.setZero(tile.rows(), tile.columns());
    }
  }
  return matrix;
}

}  // namespace neuristor
