#include "model/measure/orientation.h"

#include <Eigen/Core>

namespace neuristor {
namespace {

// The correlation of neighbours down the columns: near 1 for ramps, and near 0 for mere scatter.
double smoothness_of(const Eigen::ArrayXXd& values) {
  const Eigen::Index steps = values.rows() - 1;
  const double spread = (values.rowwise() - values.colwise().mean()).square().sum();
  const double roughness = (values.bottomRows(steps) - values.topRows(steps)).square().sum();
  return spread > 0 ? 1 - (roughness / (2 * spread)) : 0;
}

bool has_ramps_in_rows(const NumberTable& table) {
  constexpr int kShortestRamp = 8;
  if (!table.header().empty() || table.columns() < std::max(kShortestRamp, table.rows()))
    return false;
  Eigen::ArrayXXd values(table.rows(), table.columns());
  for (int row = 0; row < table.rows(); ++row) {
    for (int column = 0; column < table.columns(); ++column) {
      if (!table.has_number(row, column)) return false;
      values(row, column) = table.number(row, column);
    }
  }
  constexpr double kRamp = 0.8;
  constexpr double kScatter = 0.5;
  return smoothness_of(values.transpose()) > kRamp && smoothness_of(values) < kScatter;
}

}  // namespace

NumberTable with_ramps_in_columns(NumberTable table, Assumptions& assumptions) {
  if (!has_ramps_in_rows(table)) return table;
  assumptions.add_about(table.name(),
                        "the readings run along the rows, so the table is taken as transposed; a "
                        "header would keep it as it is");
  CellGrid grid;
  for (int column = 0; column < table.columns(); ++column) {
    Cells cells;
    for (int row = 0; row < table.rows(); ++row) cells.emplace_back(table.text(row, column));
    grid.add_row(column + 1, cells, table.rows());
  }
  return {table.name() + " (transposed)", std::move(grid)};
}

}  // namespace neuristor
