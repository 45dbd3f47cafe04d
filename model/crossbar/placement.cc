#include "model/crossbar/placement.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace neuristor {
namespace {

// cost(place, item) is the error on one line if it holds that item. Returns true if anything moved.
bool improve_by_swaps(std::vector<int>& items, const std::function<double(int, int)>& cost) {
  bool moved = false;
  for (int place = 0; place < std::ssize(items); ++place) {
    const double now = cost(place, items[place]);
    int best = place;
    double best_gain = 1e-9 * now;
    for (int other = 0; now > 0 && other < std::ssize(items); ++other) {
      const double gain =
          now + cost(other, items[other]) - cost(place, items[other]) - cost(other, items[place]);
      if (gain > best_gain) {
        best_gain = gain;
        best = other;
      }
    }
    std::swap(items[place], items[best]);
    moved = moved || best != place;
  }
  return moved;
}

}  // namespace

CellPair StuckPair::best_for(double difference_uS, const TileSettings& settings) const {
  CellPair pair = settings.pair_for(difference_uS);
  // A reference is shared, so it cannot make up for one cell.
  if (plus_uS && settings.mapping == Mapping::kBalanced) {
    pair.minus_uS = settings.range().clamp(*plus_uS - difference_uS);
  }
  pair.minus_uS = minus_uS.value_or(pair.minus_uS);
  pair.plus_uS = plus_uS.value_or(settings.range().clamp(pair.minus_uS + difference_uS));
  return pair;
}

std::vector<StuckPair> find_stuck_pairs(const Tile& tile, const CellArray& cells) {
  const auto stuck_at = [](const Cell& cell) {
    return cell.is_stuck() ? std::optional(cell.conductance_uS()) : std::nullopt;
  };
  std::vector<StuckPair> stuck;
  for (int row = 0; row < tile.rows(); ++row) {
    for (int slot = 0; slot < tile.slots(); ++slot) {
      const StuckPair pair{row, slot, stuck_at(cells(row, tile.plus_column(slot))),
                           stuck_at(cells(row, tile.minus_column(slot)))};
      if (pair.plus_uS || pair.minus_uS) stuck.push_back(pair);
    }
  }
  return stuck;
}

void place_around(const std::vector<StuckPair>& stuck, const Eigen::MatrixXd& wanted_uS,
                  const TileSettings& settings, Tile& tile) {
  std::vector<std::vector<StuckPair>> by_row(tile.rows());
  std::vector<std::vector<StuckPair>> by_slot(tile.slots());
  for (const StuckPair& pair : stuck) {
    by_row[pair.row].push_back(pair);
    by_slot[pair.slot].push_back(pair);
  }
  const auto squared_error = [&](const StuckPair& pair, int output, int input) {
    const CellPair held = pair.best_for(wanted_uS(output, input), settings);
    const double error_uS = held.plus_uS - held.minus_uS - wanted_uS(output, input);
    return error_uS * error_uS;
  };
  const auto row_cost = [&](int row, int input) {
    double cost = 0;
    for (const StuckPair& pair : by_row[row]) {
      cost += squared_error(pair, tile.outputs[pair.slot], input);
    }
    return cost;
  };
  const auto slot_cost = [&](int slot, int output) {
    double cost = 0;
    for (const StuckPair& pair : by_slot[slot]) {
      cost += squared_error(pair, output, tile.inputs[pair.row]);
    }
    return cost;
  };
  constexpr int kMostRounds = 8;
  for (int round = 0; round < kMostRounds; ++round) {
    const bool rows_moved = improve_by_swaps(tile.inputs, row_cost);
    if (!improve_by_swaps(tile.outputs, slot_cost) && !rows_moved) return;
  }
}

}  // namespace neuristor
