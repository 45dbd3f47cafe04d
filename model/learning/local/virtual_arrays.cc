// Arrays with one cell for each weight, and no wires, as in NeuroPack.
#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/crossbar/cell_array.h"
#include "model/learning/local/cell_bank.h"

namespace neuristor {
namespace {

class VirtualArrays final : public CellBank {
 public:
  // Cells that hold no weight matter only as a load.
  VirtualArrays(const SpikingNetwork& network, const TileSettings& tiles,
                std::span<const float> first_uA)
      : CellBank(network, tiles), scale_(network.settings.weights, tiles) {
    const WeightSettings& settings = network.settings.weights;
    const auto unused_uS = static_cast<float>(scale_.uS(settings.initial_uA[0]));
    std::vector<Eigen::MatrixXf> first_uS;
    for (int synapse = 0; synapse < std::ssize(first_uA); ++synapse) {
      const auto [array, row, column] = place_of(synapse);
      while (array >= std::ssize(first_uS)) {
        first_uS.emplace_back(
            Eigen::MatrixXf::Constant(settings.array_rows, settings.array_columns, unused_uS));
      }
      first_uS[array](row, column) = static_cast<float>(scale_.uS(first_uA[synapse]));
    }
    for (const Eigen::MatrixXf& cells_uS : first_uS) {
      const CellId id{network.seed, static_cast<std::uint64_t>(tiles.chip), arrays_.size()};
      arrays_.emplace_back(kind_, id, cells_uS);
    }
  }

  void write(int synapse, float read_uA, float change_uA, WriteReport& report) override {
    const double target_uS = device_->nearest_state_uS(scale_.uS(in_range(read_uA + change_uA)));
    if (is_within(scale_.uS(read_uA), target_uS, tiles_.programming.tolerance)) return;
    const auto [array, row, column] = place_of(synapse);
    arrays_[array].write_verify(row, column, target_uS, tiles_.programming, report, true);
  }

  void hold(std::span<float> weights_uA) override {
    for (int synapse = 0; float& weight_uA : weights_uA)
      weight_uA = scale_.uA(cell_of(synapse++).conductance_uS());
  }

  void age(std::span<float> weights_uA) const override {
    for (int synapse = 0; float& weight_uA : weights_uA)
      weight_uA = scale_.uA(cell_of(synapse++).aged_uS());
  }

 private:
  // Its array, row and column.
  [[nodiscard]] std::array<int, 3> place_of(int synapse) const {
    const WeightSettings& settings = network_.settings.weights;
    const auto [line, column] = std::div(network_.cells[synapse], settings.array_columns);
    return {line / settings.array_rows, line % settings.array_rows, column};
  }

  [[nodiscard]] const Cell& cell_of(int synapse) const {
    const auto [array, row, column] = place_of(synapse);
    return arrays_[array](row, column);
  }

  CellScale scale_;
  std::vector<CellArray> arrays_;
};

}  // namespace

std::unique_ptr<CellBank> virtual_arrays(const SpikingNetwork& network, const TileSettings& tiles,
                                         std::span<const float> first_uA) {
  return std::make_unique<VirtualArrays>(network, tiles, first_uA);
}

}  // namespace neuristor
