#include "sim/flow/io/device_commands.h"

#include <cmath>
#include <vector>

#include "model/base/error.h"
#include "model/crossbar/bare_array.h"
#include "model/data/matrix_file.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

void check_conductances(const Eigen::MatrixXd& cells_S, const fs::path& path) {
  constexpr double kLargest_S = 10;
  Eigen::Index row = 0;
  Eigen::Index column = 0;
  if (cells_S.minCoeff(&row, &column) < 0) {
    throw Error("{}: row {}, column {}: the conductance {:g} S is negative", path.string(), row + 1,
                column + 1, cells_S(row, column));
  }
  if (cells_S.maxCoeff(&row, &column) > kLargest_S) {
    throw Error(
        "{}: row {}, column {}: {:g} S is more than {:g} S; the file must hold conductances in "
        "siemens, not resistances",
        path.string(), row + 1, column + 1, cells_S(row, column), kLargest_S);
  }
}

void check_range(const char* flag, double value, double lowest, double highest) {
  if (std::isnan(value) || value < lowest || value > highest) {
    throw Error("{} is {:g}, expected a number from {:g} to {:g}", flag, value, lowest, highest);
  }
}

}  // namespace

Json vmm_command(const fs::path& conductance, const fs::path& voltage, const Experiment& experiment,
                 const Context& context) {
  constexpr Eigen::Index kMostCurrents = 20'000'000;
  const Eigen::MatrixXd cells_S = read_matrix(conductance).values;
  check_conductances(cells_S, conductance);
  const Eigen::MatrixXd voltage_V = read_matrix(voltage).values;
  if (voltage_V.cols() != cells_S.rows()) {
    throw Error("{} has {} voltages a line, but {} has {} rows{}", voltage.string(),
                voltage_V.cols(), conductance.string(), cells_S.rows(),
                voltage_V.rows() == cells_S.rows() ? "; put each vector on one line" : "");
  }
  if (voltage_V.rows() * cells_S.cols() > kMostCurrents) {
    throw Error("the result would have more than {} currents", kMostCurrents);
  }
  Experiment wires_only;
  wires_only.seed = experiment.seed;
  wires_only.tiles.wires = experiment.tiles.wires;
  wires_only.tiles.size = experiment.tiles.size;
  wires_only.tiles.device.imperfections.iv_V = experiment.tiles.device.imperfections.iv_V;
  const Stopwatch stopwatch;
  const Eigen::MatrixXd current_A =
      tiled_currents_A(cells_S, voltage_V, wires_only.tiles, context.threads);
  Json result = conditions_of(wires_only, Level::kCrossbar);
  result["solve_s"] = stopwatch.elapsed_s();
  if (!current_A.allFinite()) throw Error("{}: the currents overflowed", voltage.string());
  for (const auto& line : current_A.rowwise()) {
    result["current_A"].push_back(std::vector<double>(line.begin(), line.end()));
  }
  return result;
}

Json pulse_command(double ohm, const Pulse& pulse, const Experiment& experiment) {
  check_range("--ohm", ohm, 1e-3, 1e15);
  check_range("--volt", pulse.volt, -20, 20);
  check_range("--seconds", pulse.seconds, 0, 1e15);
  const TileSettings& tiles = experiment.tiles;
  Pulse full_swing = pulse;
  full_swing.aim_uS =
      direction_of(tiles.device, pulse.volt) == Direction::kReset ? tiles.g_min_uS : tiles.g_max_uS;
  const double after_uS =
      make_device(tiles.device, tiles.range())->respond_uS(1e6 / ohm, full_swing);
  if (after_uS == 0) throw Error("the pulse leaves the cell open; set tiles.g_min_uS above 0");
  return {{"model", tiles.device.model}, {"ohm", after_uS == 1e6 / ohm ? ohm : 1e6 / after_uS}};
}

}  // namespace neuristor
