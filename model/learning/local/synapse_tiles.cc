// Plastic synapses on the same tiles as a trained network's, with pairs of cells, wires and
// mitigations. The writes see a pair's own cells, and the neurons see it through the wires.
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/base/warning.h"
#include "model/crossbar/cell_array.h"
#include "model/crossbar/programming.h"
#include "model/learning/local/cell_bank.h"

namespace neuristor {
namespace {

class SynapseTiles final : public CellBank {
 public:
  SynapseTiles(const SpikingNetwork& network, const TileSettings& tiles,
               std::span<const float> first_uA, int solve_wires_every)
      : CellBank(network, tiles),
        uS_per_uA_(tiles.uS_per_weight(network.settings.weights.largest_uA())),
        solve_wires_every_(solve_wires_every),
        places_(first_uA.size()) {
    std::map<std::pair<int, int>, std::vector<int>> by_layers;
    for (int synapse = 0; network.is_plastic(synapse); ++synapse) {
      const Synapse& link = network.synapses[synapse];
      by_layers[{network.layer_of(link.pre), network.layer_of(link.post)}].push_back(synapse);
    }
    for (const auto& [layers, synapses] : by_layers)
      add_block(layers.first, layers.second, synapses, first_uA);
  }

  void write(int synapse, float read_uA, float change_uA, WriteReport& report) override {
    const Place& place = places_[synapse];
    Block& block = blocks_[place.block];
    const Tile& tile = block.matrix.tiles[place.tile];
    CellArray& cells = block.cells[place.tile];
    const auto cell_uS = [&](int column) { return cells(place.row, column).conductance_uS(); };
    int upper = tile.plus_column(place.slot);
    int lower = tile.minus_column(place.slot);

    const double uS_per_uA = network_.synapses[synapse].gain * uS_per_uA_;
    const double noise_uA = read_uA - held_uA(block.matrix, synapse);
    const double own_uA = ((cell_uS(upper) - cell_uS(lower)) / uS_per_uA) + noise_uA;
    double now_uS = own_uA * uS_per_uA;
    double wanted_uS = in_range(static_cast<float>(own_uA + change_uA)) * uS_per_uA;
    const auto move = [&](int column, double from_uS, double to_uS) {
      const double target_uS = device_->nearest_state_uS(tiles_.range().clamp(to_uS));
      if (is_within(from_uS, target_uS, tiles_.programming.tolerance)) return;
      cells.write_verify(place.row, column, target_uS, tiles_.programming, report, true);
    };
    // A balanced pair holds its weight in one cell, and keeps the other erased.
    if (tile.mapping == Mapping::kBalanced) {
      if (wanted_uS < 0) {
        std::swap(upper, lower);
        now_uS = -now_uS;
        wanted_uS = -wanted_uS;
      }
      if (now_uS < 0) {
        move(lower, cell_uS(lower), tiles_.g_min_uS);
        now_uS = cell_uS(upper) - cell_uS(lower);
      }
    }
    move(upper, cell_uS(lower) + now_uS, cell_uS(lower) + wanted_uS);
  }

  // Between solutions of the wires, a write changes only its own weight, by their mean loss.
  void hold(std::span<float> weights_uA) override {
    const bool solves = ++writes_ % solve_wires_every_ == 0;
    for (Block& block : blocks_) {
      for (int index = 0; Tile& tile : block.matrix.tiles) {
        const Eigen::MatrixXf now_uS =
            conductances_uS(block.cells[index++], tile, &Cell::conductance_uS);
        const Eigen::MatrixXf change_uS = now_uS - tile.conductance_uS;
        tile.for_each_pair(change_uS, [&](int output, int input, double plus, double minus) {
          block.matrix.transfer_uS(output, input) +=
              static_cast<float>(block.wire_gain * (plus - minus));
        });
        tile.conductance_uS = now_uS;
      }
      if (!solves) continue;
      block.matrix.solve(tiles_.wires, {}, 1);
      block.wire_gain = block.matrix.wire_gain();
    }
    for (int synapse = 0; float& weight_uA : weights_uA) {
      weight_uA = held_uA(blocks_[places_[synapse].block].matrix, synapse);
      ++synapse;
    }
  }

  void age(std::span<float> weights_uA) const override {
    std::vector<TiledMatrix> aged;
    for (const Block& block : blocks_) {
      TiledMatrix& matrix = aged.emplace_back(block.matrix);
      double fresh_uS = 0;
      double aged_uS = 0;
      for (int index = 0; Tile& tile : matrix.tiles) {
        fresh_uS += tile.conductance_uS.sum();
        tile.conductance_uS = conductances_uS(block.cells[index++], tile, &Cell::aged_uS);
        aged_uS += tile.conductance_uS.sum();
      }
      if (tiles_.programming.compensate_drift && aged_uS > 0)
        matrix.uS_per_weight *= aged_uS / fresh_uS;
      matrix.solve(tiles_.wires, {}, 1);
    }
    for (int synapse = 0; float& weight_uA : weights_uA) {
      weight_uA = held_uA(aged[places_[synapse].block], synapse);
      ++synapse;
    }
  }

 private:
  struct Block {
    TiledMatrix matrix;
    std::vector<CellArray> cells{};  // For each tile.
    double wire_gain = matrix.wire_gain();
  };

  struct Place {
    int block = 0, tile = 0, row = 0, slot = 0, input = 0, output = 0;
  };

  static Eigen::MatrixXf conductances_uS(const CellArray& cells, const Tile& tile,
                                         double (Cell::*value_uS)() const) {
    return Eigen::MatrixXf::NullaryExpr(
        tile.rows(), tile.columns(), [&](Eigen::Index row, Eigen::Index column) {
          return static_cast<float>(
              (cells(static_cast<int>(row), static_cast<int>(column)).*value_uS)());
        });
  }

  [[nodiscard]] float held_uA(const TiledMatrix& matrix, int synapse) const {
    const Place& place = places_[synapse];
    return network_.synapses[synapse].gain * matrix.transfer_uS(place.output, place.input) /
           static_cast<float>(matrix.uS_per_weight);
  }

  // The synapse at each crosspoint, or -1: targets by sources.
  [[nodiscard]] Eigen::MatrixXi crosspoints(int source, int target,
                                            const std::vector<int>& synapses) const {
    constexpr std::int64_t kMostCrosspoints = 20'000'000;
    const std::int64_t inputs = std::ssize(network_.layer(source));
    const std::int64_t outputs = std::ssize(network_.layer(target));
    if (inputs * outputs > kMostCrosspoints) {
      throw Error("a projection needs {} x {} crosspoints on tiles; the limit is {}", inputs,
                  outputs, kMostCrosspoints);
    }
    Eigen::MatrixXi at = Eigen::MatrixXi::Constant(outputs, inputs, -1);
    for (const int synapse : synapses) {
      const Synapse& link = network_.synapses[synapse];
      int& owner = at(link.post - network_.starts[target], link.pre - network_.starts[source]);
      if (std::exchange(owner, synapse) < 0) continue;
      throw Error("wiring.file joins two neurons twice, but on tiles they have one crosspoint");
    }
    const Imperfections& faults = kind_.imperfections;
    if (at.size() > std::ssize(synapses) && faults.stuck_high + faults.programming_spread > 0) {
      warn("{} crosspoints have no synapse, and the currents of their imperfect cells are left out",
           at.size() - std::ssize(synapses));
    }
    return at;
  }

  void add_block(int source, int target, const std::vector<int>& synapses,
                 std::span<const float> first_uA) {
    const Eigen::MatrixXi at = crosspoints(source, target, synapses);
    const Eigen::MatrixXf weights_uA = at.unaryExpr([&](int synapse) {
      return synapse < 0 ? 0 : network_.synapses[synapse].gain * first_uA[synapse];
    });
    TileSettings fresh = tiles_;
    fresh.device.imperfections.drift_exponent = 0;
    fresh.device.imperfections.relaxation.clear();
    const LayerId id{network_.seed, blocks_.size()};
    Block block{program_tiles(weights_uA, fresh, id, 1, network_.settings.weights.largest_uA())};
    for (const Tile& tile : block.matrix.tiles) {
      const auto index = static_cast<int>(block.cells.size());
      block.cells.emplace_back(kind_, tile_id(id, tiles_, index), tile.conductance_uS);
      for (int slot = 0; slot < tile.slots(); ++slot) {
        for (int row = 0; row < tile.rows(); ++row) {
          if (const int synapse = at(tile.outputs[slot], tile.inputs[row]); synapse >= 0) {
            places_[synapse] = {static_cast<int>(id.layer), index, row, slot, tile.inputs[row],
                                tile.outputs[slot]};
          }
        }
      }
    }
    blocks_.push_back(std::move(block));
  }

  double uS_per_uA_;  // Of the cells themselves.
  int solve_wires_every_;
  std::int64_t writes_ = 0;
  std::vector<Block> blocks_;
  std::vector<Place> places_;  // Of each synapse.
};

}  // namespace

std::unique_ptr<CellBank> synapse_tiles(const SpikingNetwork& network, const TileSettings& tiles,
                                        std::span<const float> first_uA, int solve_wires_every) {
  return std::make_unique<SynapseTiles>(network, tiles, first_uA, solve_wires_every);
}

}  // namespace neuristor
