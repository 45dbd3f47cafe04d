// The values of the program's flags, and the requests that they make up.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/device/device.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/measure/measured_table.h"
#include "sim/flow/hardware/format_search.h"
#include "sim/flow/run/commands.h"

namespace neuristor {

inline constexpr int kMostSamples = 1'000'000'000;

// Each command declares those that it takes.
struct Flags {
  bool json = false;
  bool strict = false;
  std::optional<int> threads;
  std::vector<std::string> sets;
  std::optional<std::string> seed;
  std::optional<std::string> data;
  std::optional<std::string> input;
  std::optional<std::string> dt;
  std::optional<std::string> samples;
  std::string target;
  std::string out;
  bool resume = false;
  bool force = false;
  std::optional<std::string> level;
  int first = 0;
  std::string rtl;
  std::string waves;
  std::string weights;
  double alpha_uA = 0;
  std::string conductance;
  std::string voltage;
  std::optional<std::string> wire_ohm;
  double ohm = 0;
  Pulse pulse;
  std::string model;
  std::vector<std::string> files;
  MeasurementHints hints;
  std::string run;
  std::string format;
  int image = 0;
  std::vector<std::string> axes;
  int chips = 1;
  std::vector<std::string> variants;
  int cases = 200;
  bool fail_fast = false;
  std::string junit;
  std::string coverage;
  bool gates = false;
  std::optional<std::string> liberty;
  bool quick = false;
  std::vector<std::string> budget;
  SearchGoal goal;
  std::string connectivity;
  std::string stimuli;
  std::string test_stimuli;

  [[nodiscard]] std::vector<std::string> overrides() const {
    std::vector<std::string> all;
    if (wire_ohm) all = {"wires.row_ohm=" + *wire_ohm, "wires.column_ohm=" + *wire_ohm};
    all.insert(all.end(), sets.begin(), sets.end());
    if (liberty) all.push_back("cost.liberty=" + fs::absolute(*liberty).string());
    if (seed) all.push_back("seed=" + *seed);
    if (data) all.push_back("data.path=" + fs::absolute(*data).string());
    if (input) all.push_back("data.input=" + fs::absolute(*input).string());
    if (dt) all.push_back("graph.dt_s=" + *dt);
    return all;
  }

  [[nodiscard]] std::optional<int> sample_count() const {
    if (!samples) return std::nullopt;
    if (lower_case(*samples) == "all") return 0;
    int count = 0;
    const char* end = samples->data() + samples->size();
    if (std::from_chars(samples->data(), end, count).ptr != end || count < 1 ||
        count > kMostSamples) {
      throw Error("--samples is {}, expected all or a whole number from 1 to {}", *samples,
                  kMostSamples);
    }
    return count;
  }

  [[nodiscard]] RunRequest request() const {
    RunRequest request{target, overrides(), out, resume, force};
    if (const std::optional<int> count = sample_count()) {
      request.overrides.push_back(fmt::format("data.samples={}", *count));
    }
    return request;
  }

  [[nodiscard]] RtlOptions rtl_options() const { return {rtl, waves, gates}; }
  [[nodiscard]] RunQuery query() const { return {target, overrides(), sample_count()}; }

  [[nodiscard]] Level chosen_level() const {
    if (!level) return Level::kFloat;
    const auto* found = std::ranges::find(kLevelNames, lower_case(*level));
    if (found == kLevelNames.end()) {
      throw Error("--level is {}, expected one of: {}", *level, fmt::join(kLevelNames, ", "));
    }
    return static_cast<Level>(found - kLevelNames.begin());
  }

  [[nodiscard]] Experiment bare_experiment(Readers readers, Experiment experiment = {}) const {
    for (const std::string& assignment : overrides()) apply_override(experiment, assignment);
    warn_of_unread(overrides(), readers, &experiment);
    return experiment;
  }
};

}  // namespace neuristor
