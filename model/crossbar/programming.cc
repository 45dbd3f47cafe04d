#include "model/crossbar/programming.h"

#include <memory>
#include <optional>
#include <vector>

#include "model/base/parallel.h"
#include "model/crossbar/cell_array.h"
#include "model/crossbar/placement.h"
#include "model/crossbar/relaxation_plan.h"

namespace neuristor {
namespace {

class LayerProgrammer {
 public:
  LayerProgrammer(const Eigen::MatrixXf& weights, const TileSettings& settings, LayerId id,
                  int threads, double room_for)
      : settings_(settings),
        id_(id),
        threads_(threads),
        device_(make_device(settings.device, settings.range())),
        kind_{*device_, settings.device.imperfections, settings.range()},
        matrix_(blank_tiles(static_cast<int>(weights.cols()), static_cast<int>(weights.rows()),
                            settings.mapping, settings.size)),
        stuck_(matrix_.tiles.size()) {
    if (RelaxationPlan::is_wanted(settings)) plan_.emplace(settings);
    matrix_.uS_per_weight =
        aimed().uS_per_weight(std::max<double>(room_for, weights.cwiseAbs().maxCoeff()));
    wanted_uS_ = weights.cast<double>() * matrix_.uS_per_weight;
  }

  TiledMatrix targets() && {
    aim();
    return std::move(matrix_);
  }

  TiledMatrix program() && {
    aim();
    write_and_age();
    matrix_.solve(settings_.wires, kind_.imperfections, threads_);
    return std::move(matrix_);
  }

 private:
  template <typename Work>
  void for_each_tile(Work work) {
    parallel_for(static_cast<int>(matrix_.tiles.size()), threads_,
                 [&](int index, int /*worker*/) { work(index, matrix_.tiles[index]); });
  }

  // Targets are in this range. With a plan, they are what the cells should relax to.
  [[nodiscard]] const TileSettings& aimed() const {
    return plan_ ? plan_->relaxed_settings() : settings_;
  }

  [[nodiscard]] CellArray erased_cells(int index) const {
    const Tile& tile = matrix_.tiles[index];
    return {kind_, tile_id(id_, settings_, index), tile.rows(), tile.columns()};
  }

  void aim() {
    if (settings_.programming.avoid_stuck_cells) place();
    set_targets(wanted_uS_);
    if (settings_.programming.compensate_wires && !settings_.wires.is_ideal()) compensate_wires();
    if (!plan_) return;
    for_each_tile([&](int /*index*/, Tile& tile) {
      for (float& uS : tile.conductance_uS.reshaped())
        uS = static_cast<float>(plan_->to_write_uS(uS));
    });
  }

  // The stuck cells are taken as known, as a test of the chip would find them.
  void place() {
    for_each_tile([&](int index, Tile& tile) {
      stuck_[index] = find_stuck_pairs(tile, erased_cells(index));
      place_around(stuck_[index], wanted_uS_, aimed(), tile);
    });
  }

  void set_targets(const Eigen::MatrixXd& differences_uS) {
    for_each_tile([&](int index, Tile& tile) {
      tile.for_each_pair(tile.conductance_uS, [&](int output, int input, float& plus,
                                                  float& minus) {
        const double wanted_uS = differences_uS(output, input);
        const CellPair pair = plan_ ? plan_->pair_for(wanted_uS) : settings_.pair_for(wanted_uS);
        plus = static_cast<float>(pair.plus_uS);
        minus = static_cast<float>(pair.minus_uS);
      });
      for (const StuckPair& stuck : stuck_[index]) {
        const CellPair pair = stuck.best_for(
            differences_uS(tile.outputs[stuck.slot], tile.inputs[stuck.row]), aimed());
        tile.conductance_uS(stuck.row, tile.plus_column(stuck.slot)) =
            static_cast<float>(pair.plus_uS);
        tile.conductance_uS(stuck.row, tile.minus_column(stuck.slot)) =
            static_cast<float>(pair.minus_uS);
      }
    });
  }

  // The mean loss goes into the layer's gain, where it costs no range. The targets then take up
  // what varies from place to place: each round adds the error that the solved wires still leave.
  void compensate_wires() {
    constexpr int kRounds = 5;
    const auto transfer_uS = [&] {
      matrix_.solve(settings_.wires, {}, threads_);
      return matrix_.transfer_uS.cast<double>().eval();
    };
    Eigen::MatrixXd reached_uS = transfer_uS();
    const double kept = reached_uS.cwiseProduct(wanted_uS_).sum() / wanted_uS_.squaredNorm();
    if (!(kept > 0)) return;  // All weights are zero, or the wires have swamped them.
    Eigen::MatrixXd differences_uS = wanted_uS_;
    for (int round = 1; round <= kRounds; ++round) {
      differences_uS += (kept * wanted_uS_) - reached_uS;
      set_targets(differences_uS);
      if (round < kRounds) reached_uS = transfer_uS();
    }
    matrix_.uS_per_weight *= kept;
  }

  // Drift is compensated by one gain for the layer: the sum of its conductances now, against then.
  void write_and_age() {
    std::vector<WriteReport> reports(matrix_.tiles.size());
    Eigen::ArrayXd fresh_uS = Eigen::ArrayXd::Zero(std::ssize(reports));
    Eigen::ArrayXd aged_uS = fresh_uS;
    for_each_tile([&](int index, Tile& tile) {
      CellArray cells = erased_cells(index);
      reports[index] = cells.program(tile.conductance_uS, settings_.programming);
      for (int row = 0; row < tile.rows(); ++row) {
        for (int column = 0; column < tile.columns(); ++column) {
          const double now_uS = cells(row, column).aged_uS();
          const double written_uS = cells(row, column).conductance_uS();
          fresh_uS[index] += plan_ ? plan_->mean_uS(written_uS) : written_uS;
          aged_uS[index] += now_uS;
          tile.conductance_uS(row, column) = static_cast<float>(now_uS);
        }
      }
    });
    for (const WriteReport& report : reports) matrix_.writes += report;
    if (settings_.programming.compensate_drift && aged_uS.sum() > 0) {
      matrix_.uS_per_weight *= aged_uS.sum() / fresh_uS.sum();
    }
  }

  const TileSettings& settings_;
  LayerId id_;
  int threads_;
  std::unique_ptr<Device> device_;
  CellKind kind_;
  std::optional<RelaxationPlan> plan_;
  TiledMatrix matrix_;  // Its tiles hold the targets until they are written.
  std::vector<std::vector<StuckPair>> stuck_;
  Eigen::MatrixXd wanted_uS_;
};

}  // namespace

TiledMatrix program_tiles(const Eigen::MatrixXf& weights, const TileSettings& settings, LayerId id,
                          int threads, double room_for) {
  return LayerProgrammer(weights, settings, id, threads, room_for).program();
}

TiledMatrix tile_targets(const Eigen::MatrixXf& weights, const TileSettings& settings, LayerId id,
                         int threads, double room_for) {
  return LayerProgrammer(weights, settings, id, threads, room_for).targets();
}

}  // namespace neuristor
