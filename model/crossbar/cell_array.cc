#include "model/crossbar/cell_array.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace neuristor {
namespace {

// It begins short of the target, and rises by a part of what each reading lacks. After an
// overshoot, a finer ramp begins in the other direction.
class AmplitudeRamp {
 public:
  // The move of the nominal cell that gives the next amplitude.
  std::pair<double, double> next(double read_uS, double target_uS) {
    constexpr double kFinestPart = 0.2;
    const double lack_uS = target_uS - read_uS;
    if (lack_uS * last_lack_uS_ <= 0) aim_uS_ = read_uS;
    if (lack_uS * last_lack_uS_ < 0) part_ = std::max(part_ / 2, kFinestPart);
    last_lack_uS_ = lack_uS;
    const double from_uS = aim_uS_;
    aim_uS_ += part_ * lack_uS;
    return {from_uS, aim_uS_};
  }

 private:
  double part_ = 0.8;
  double aim_uS_ = 0;
  double last_lack_uS_ = 0;
};

}  // namespace

bool is_within(double g_uS, double target_uS, double tolerance) {
  constexpr double kFloatRounding = 1e-7;
  return std::abs(g_uS - target_uS) <= (tolerance + kFloatRounding) * target_uS;
}

CellArray::CellArray(const CellKind& kind, CellId tile_id, int rows, int columns)
    : kind_(kind), rows_(rows), columns_(columns) {
  cells_.reserve(static_cast<std::size_t>(rows) * columns);
  luck_.reserve(cells_.capacity());
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const CellId id = cell_at(tile_id, row, column);
      Random& luck = luck_.emplace_back(id.stream(StreamId::kCellEvents));
      cells_.emplace_back(kind, id,
                          kind.range.low_uS * range_factor(kind.imperfections, id) *
                              LogNormal(kind.imperfections.programming_spread)(luck));
    }
  }
}

CellArray::CellArray(const CellKind& kind, CellId tile_id, const Eigen::MatrixXf& initial_uS)
    : CellArray(kind, tile_id, static_cast<int>(initial_uS.rows()),
                static_cast<int>(initial_uS.cols())) {
  for (int index = 0; Cell& cell : cells_) {
    const auto [row, column] = std::div(index++, columns_);
    cell = Cell(kind, cell_at(tile_id, row, column), initial_uS(row, column));
  }
}

WriteReport CellArray::program(const Eigen::MatrixXf& targets_uS,
                               const ProgrammingSettings& settings) {
  const auto target_of = [&](int index) {
    return kind_.device.nearest_state_uS(targets_uS(index / columns_, index % columns_));
  };
  WriteReport report{.cells = std::ssize(cells_)};
  for (int index = 0; index < report.cells; ++index) {
    // A target just above the erased state gets a write too, or small weights would vanish.
    const bool stays_erased = is_within(kind_.range.low_uS, target_of(index), 0);
    write_verify(index / columns_, index % columns_, target_of(index), settings, report,
                 !stays_erased);
  }
  for (int index = 0; index < report.cells; ++index) {
    const Cell& cell = cells_[index];
    report.missed_cells +=
        is_within(cell.conductance_uS(), target_of(index), settings.tolerance) ? 0 : 1;
    report.stuck_cells += cell.is_stuck() ? 1 : 0;
    report.worn_cells += cell.is_worn_out() ? 1 : 0;
  }
  return report;
}

void CellArray::write_verify(int row, int column, double target_uS,
                             const ProgrammingSettings& settings, WriteReport& report,
                             bool always_writes) {
  Cell& cell = cells_[(row * columns_) + column];
  Random& luck = luck_[(row * columns_) + column];
  const Device& device = kind_.device;
  AmplitudeRamp ramp;
  for (int write = 0; write < settings.max_writes; ++write) {
    const double read_uS = cell.read_uS(luck);
    if ((write > 0 || !always_writes) && is_within(read_uS, target_uS, settings.tolerance)) return;
    const auto [from_uS, to_uS] = device.is_set_by_amplitude() ? ramp.next(read_uS, target_uS)
                                                               : std::pair(read_uS, target_uS);
    Pulse pulse = device.plan(from_uS, to_uS);
    if (pulse.count == 0 && 4 * write < 3 * settings.max_writes)
      pulse = device.plan_retry(read_uS, target_uS);
    if (pulse.count == 0) return;
    const double before_uS = cell.conductance_uS();
    cell.write(pulse, luck);
    double load_uS = (before_uS + cell.conductance_uS()) / 2;
    if (!settings.selectors) load_uS += disturb_neighbours(row, column, pulse) / 4;
    report.pulses += pulse.count;
    report.energy_uJ += pulse.energy_uJ(load_uS);
  }
}

double CellArray::disturb_neighbours(int row, int column, Pulse pulse) {
  pulse.volt /= 2;
  double total_uS = 0;
  const auto disturb = [&](int other_row, int other_column) {
    if (other_row == row && other_column == column) return;
    Cell& cell = cells_[(other_row * columns_) + other_column];
    total_uS += cell.conductance_uS();
    cell.disturb(pulse);
  };
  for (int other = 0; other < rows_; ++other) disturb(other, column);
  for (int other = 0; other < columns_; ++other) disturb(row, other);
  return total_uS;
}

}  // namespace neuristor
