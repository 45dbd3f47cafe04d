#include "sim/flow/device/fit_command.h"

#include <fmt/ranges.h>

#include <cmath>

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/measure/device_fit.h"
#include "model/measure/measurement_files.h"
#include "sim/flow/device/device_json.h"
#include "sim/flow/device/fit_plots.h"

namespace neuristor {
namespace {

// NaN is not.
bool is_between(double value, double low, double high) { return value >= low && value <= high; }

void check_request(const FitRequest& request) {
  if (!is_one_of(request.model, {"", "messaris", "table", "linear", "soft_bounds"}))
    throw Error("--model is {}, expected messaris, table, linear or soft_bounds", request.model);
  const MeasurementHints& hints = request.hints;
  for (const auto& [flag, volt] : {std::pair{"--volt-up", hints.up_V},
                                   {"--volt-down", hints.down_V},
                                   {"--read-volt", hints.read_V}}) {
    if (volt && !is_between(std::abs(*volt), 1e-3, 20))
      throw Error("{} is {:g}, expected from 0.001 to 20 V, of either sign", flag, *volt);
  }
  if (hints.up_V && hints.up_V == hints.down_V)
    throw Error("--volt-up and --volt-down are both {:g} V; give each with its sign", *hints.up_V);
  if (hints.seconds.size() > 2 || std::ranges::any_of(hints.seconds, [](double seconds) {
        return !is_between(seconds, 1e-12, 10);
      }))
    throw Error("--seconds is {}, expected a width from 1e-12 to 10 s, or those up and down",
                fmt::join(hints.seconds, ","));
}

// Several files go by the name of their folder.
std::string name_for(const std::vector<fs::path>& files) {
  const fs::path first = fs::weakly_canonical(files[0]);
  return (files.size() > 1 && !fs::is_directory(first) ? first.parent_path() : first)
      .stem()
      .string();
}

// A key that is at its default is left out, unless the file is to undo another device's.
std::vector<Entry> entries_for(const DeviceFit& fit) {
  Experiment experiment;
  experiment.tiles = fit.tiles;
  Experiment unlike;
  if (fit.has_range) unlike.tiles.g_min_uS = unlike.tiles.g_max_uS = -1;
  if (fit.pulses) unlike.tiles.programming = {.max_writes = 0, .tolerance = -1};
  std::vector<Entry> entries = changes_from(unlike, experiment);
  Experiment as_read;
  for (const Entry& entry : entries) apply_override(as_read, entry.assignment());
  check_experiment(as_read);
  return entries;
}

Json bands_to_json(const std::vector<Band>& bands) {
  Json list = Json::array();
  for (const Band& band : bands) {
    list.push_back({{"low_uS", band.range.low_uS},
                    {"high_uS", band.range.high_uS},
                    {"count", band.count},
                    {"measured_mean_uS", band.measured.mean},
                    {"model_mean_uS", band.model.mean},
                    {"measured_deviation_uS", band.measured.deviation},
                    {"model_deviation_uS", band.model.deviation}});
  }
  return list;
}

Json fit_to_json(const DeviceFit& fit, const Measurements& measurements) {
  constexpr std::array kGrades{"good", "fair", "poor"};
  Json result = figures_to_json(fit.tiles);
  if (!fit.has_range) result["g_min_uS"] = result["g_max_uS"] = nullptr;
  result["verdict"] = kGrades[static_cast<std::size_t>(fit.verdict.grade)];
  result["reasons"] = fit.verdict.reasons;
  result["assumptions"] = measurements.assumptions.texts();
  if (fit.relaxation) {
    result["cells"] = fit.relaxation->cells;
    for (const auto& [age_s, bands] : fit.relaxation->held_out)
      result["held_out"]["relaxation"].push_back(
          {{"age_s", age_s}, {"bands", bands_to_json(bands)}});
  }
  if (fit.iv) {
    result["iv_V"] = fit.iv->iv_V;
    result["rms_relative_error"] = fit.iv->rms_relative_error;
    for (const IvBranch& branch : fit.iv->branches)
      result["iv_conductances_uS"].push_back(branch.conductance_uS);
  }
  if (!fit.pulses) return result;
  result["cells"] = fit.pulses->steps.cells;
  if (!measurements.table_range) result["pulses"] = fit.pulses->steps.all.size();
  result["rms_relative_error"] = fit.pulses->rms_relative_error;
  result["held_out"]["errors_uS"] = fit.pulses->errors_uS;
  for (const Direction direction : kDirections)
    result["held_out"][name_of(direction)] =
        bands_to_json(fit.pulses->bands[static_cast<std::size_t>(direction)]);
  return result;
}

}  // namespace

Json fit_command(FitRequest request) {
  check_request(request);
  Measurements measurements = read_measurements(request.files, request.hints);
  std::vector<std::string> names;
  names.reserve(request.files.size());
  for (const fs::path& file : request.files) names.push_back(file.string());
  DeviceFit fit;
  std::vector<Entry> entries;
  try {
    fit = fit_device(measurements, request.model);
    entries = entries_for(fit);
  } catch (const Error& failure) {
    throw Error("{}: {}", short_list(names), failure.what());
  }
  for (const std::string& assumption : measurements.assumptions.texts())
    WarningLog::add(assumption);
  if (!request.model.empty() && !fit.pulses) warn("--model was not used: it needs pulses");
  Json result = fit_to_json(fit, measurements);
  if (fit.verdict.grade == Grade::kPoor) {
    warn(
        "{}: the fit is poor: {}; look at its plot, and if the file has several cells, name their "
        "column with --columns",
        short_list(names), fmt::join(fit.verdict.reasons, ", and "));
  }

  OutputFile& out = request.out;
  const std::string kind = fit.relaxation ? "relaxation" : "iv";
  if (out.path.empty())
    out.path = fmt::format("{}-{}.toml", name_for(request.files),
                           fit.pulses ? fit.tiles.device.model : kind);
  out.write(fmt::format("# Fitted to measurements. The fit is {}.\n{}",
                        result["verdict"].get<std::string>(), to_toml(entries)));
  result["path"] = out.path.string();
  for (const Entry& entry : entries)
    result["parameters"][entry.key.substr(entry.key.find('.') + 1)] = Json::parse(entry.value);
  result["plots"] = fit_plots(fit);
  return result;
}

}  // namespace neuristor
