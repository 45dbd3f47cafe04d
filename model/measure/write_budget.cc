#include "model/measure/write_budget.h"

#include <algorithm>
#include <cmath>

#include "model/crossbar/cell_array.h"
#include "model/measure/rounding.h"

namespace neuristor {
namespace {

struct WriteTrial {
  ProgrammingSettings settings;
  double error = 0;  // The rms, as a part of the range.
  bool most_arrive = false;
};

// Most weights are small, so most targets are low.
WriteTrial try_writing(const CellKind& kind, const ProgrammingSettings& settings) {
  constexpr int kSide = 20;
  Eigen::MatrixXf targets_uS(kSide, kSide);
  for (double cell = 0.5; float& target_uS : targets_uS.reshaped())
    target_uS = static_cast<float>(
        std::lerp(kind.range.low_uS, kind.range.high_uS, std::pow(cell++ / (kSide * kSide), 2)));
  CellArray cells(kind, {}, kSide, kSide);
  const WriteReport report = cells.program(targets_uS, settings);
  double squares = 0;
  for (int row = 0; row < kSide; ++row) {
    for (int column = 0; column < kSide; ++column)
      squares += std::pow(cells(row, column).conductance_uS() - targets_uS(row, column), 2);
  }
  return {settings, std::sqrt(squares) / kSide / kind.range.span_uS(),
          5 * report.missed_cells <= 2 * report.cells};
}

}  // namespace

ProgrammingSettings programming_for(const TileSettings& tiles) {
  const std::unique_ptr<Device> device = make_device(tiles.device, tiles.range());
  const CellKind kind{*device, tiles.device.imperfections, tiles.range()};
  std::vector<WriteTrial> trials;
  for (const int writes : {5, 10, 20, 50, 100, 200}) {
    for (const double part : {0.005, 0.01, 0.02, 0.04, 0.08, 0.16}) {
      trials.push_back(try_writing(
          kind, {writes, to_digits(part * kind.range.span_uS() / kind.range.middle_uS(), 2)}));
    }
  }
  // A tolerance that most cells miss only burns pulses.
  if (std::ranges::any_of(trials, &WriteTrial::most_arrive))
    std::erase_if(trials, [](const WriteTrial& trial) { return !trial.most_arrive; });
  constexpr double kAboutAsGood = 1.15;
  constexpr double kGoodEnough = 0.004;
  const double limit =
      std::max(kAboutAsGood * std::ranges::min(trials, {}, &WriteTrial::error).error, kGoodEnough);
  return std::ranges::min(trials, {}, [&](const WriteTrial& trial) { return trial.error > limit; })
      .settings;
}

}  // namespace neuristor
