#include "sim/flow/io/device_commands.h"

#include <cmath>
#include <vector>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/data/matrix_file.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/store/pulse_table.h"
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

// The device's own keys, and the part of the measured range that it can reach.
std::vector<Entry> device_entries(const DeviceFit& fit) {
  Experiment experiment;
  experiment.tiles.device = fit.device;
  const ConductanceRange reach = make_device(fit.device, fit.measured)->reach();
  experiment.tiles.g_min_uS = std::max(reach.low_uS, fit.measured.low_uS);
  experiment.tiles.g_max_uS = std::min(reach.high_uS, fit.measured.high_uS);
  std::vector<Entry> entries = changes_from({}, experiment);
  Experiment as_read;
  for (const Entry& entry : entries) apply_override(as_read, entry.assignment());
  check_experiment(as_read);
  return entries;
}

}  // namespace

Json vmm_command(const fs::path& conductance, const fs::path& voltage, const Experiment& experiment,
                 const Context& context) {
  constexpr Eigen::Index kMostCurrents = 20'000'000;
  const Eigen::MatrixXd cells_S = read_matrix(conductance);
  check_conductances(cells_S, conductance);
  const Eigen::MatrixXd voltage_V = read_matrix(voltage);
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
  const Stopwatch stopwatch;
  const Eigen::MatrixXd current_A =
      tiled_currents_A(cells_S, voltage_V, wires_only.tiles.wires, context.threads);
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
  full_swing.aim_uS = pulse.volt > 0 ? tiles.g_min_uS : tiles.g_max_uS;
  const double after_uS =
      make_device(tiles.device, tiles.range())->respond_uS(1e6 / ohm, full_swing);
  if (after_uS == 0) throw Error("the pulse leaves the cell open; set tiles.g_min_uS above 0");
  return {{"model", tiles.device.model}, {"ohm", after_uS == 1e6 / ohm ? ohm : 1e6 / after_uS}};
}

Json fit_command(const fs::path& table, const std::string& model, OutputFile out) {
  if (model != "messaris" && model != "table") {
    throw Error("--model is {}, expected messaris or table", model);
  }
  const std::vector<PulseRecord> records = read_pulse_table(table);
  DeviceFit fit;
  std::vector<Entry> entries;
  try {
    fit = model == "table" ? fit_table(records) : fit_messaris(records);
    entries = device_entries(fit);
  } catch (const Error& failure) {
    throw Error("{}: no usable {} device fits: {}", table.string(), model, failure.what());
  }
  for (const std::string& doubt : fit.warnings) warn("{}: {}", table.string(), doubt);
  if (out.path.empty()) out.path = fmt::format("{}-{}.toml", table.stem().string(), model);
  out.write(fmt::format("# Fitted to {} pulses, with an rms error of {:.2g}%.\n{}", records.size(),
                        100 * fit.rms_relative_error, to_toml(entries)));

  Json result{{"path", out.path.string()},
              {"pulses", records.size()},
              {"rms_relative_error", fit.rms_relative_error}};
  for (const Entry& entry : entries) {
    result["parameters"][entry.key.substr(entry.key.find('.') + 1)] = Json::parse(entry.value);
  }
  return result;
}

}  // namespace neuristor
