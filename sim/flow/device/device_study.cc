#include "sim/flow/device/device_study.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "model/base/statistics.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/crossbar/pulse_response.h"
#include "model/device/cell.h"
#include "model/frontend/samples.h"
#include "model/frontend/toml/device_sources.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/device/device_json.h"
#include "sim/flow/eval/backend.h"

namespace neuristor {
namespace {

constexpr int kStudiedChips = 3;

struct Property {
  const char* name;
  // Makes it ideal, and leaves the rest as they are.
  std::function<void(TileSettings&)> perfect;
};

// The window stays, and so does what happens to a cell after it is written.
void write_exactly(TileSettings& tiles) {
  Imperfections faults = tiles.device.imperfections;
  faults.cycle_variation = faults.device_variation = faults.programming_spread = 0;
  tiles.device = {.imperfections = faults};
}

std::vector<Property> device_properties() {
  const auto of_faults = [](auto change) {
    return [change](TileSettings& tiles) { change(tiles.device.imperfections); };
  };
  return {{"steps", write_exactly},
          {"write noise",
           [](TileSettings& tiles) {
             tiles.device.table_noise_uS.clear();
             tiles.device.imperfections.cycle_variation =
                 tiles.device.imperfections.programming_spread = 0;
           }},
          {"read noise", of_faults([](Imperfections& faults) {
             faults.read_noise = 0;
             faults.read_noise_uS.clear();
           })},
          {"spread between cells", of_faults([](Imperfections& faults) {
             faults.device_variation = faults.range_variation = 0;
           })},
          {"stuck cells",
           of_faults([](Imperfections& faults) { faults.stuck_low = faults.stuck_high = 0; })},
          {"retention", of_faults([](Imperfections& faults) {
             faults.relaxation.clear();
             faults.drift_exponent = 0;
           })},
          {"I-V nonlinearity", of_faults([](Imperfections& faults) { faults.iv_V = 0; })},
          {"wires and access resistance", [](TileSettings& tiles) { tiles.wires = {}; }}};
}

// Pulses up and then down on one cell, with its noise, beside the nominal cell.
Json ramp_of(const TileSettings& tiles, const Json& figures) {
  Json ramp;
  if (figures["asymmetry"].is_null()) return ramp;
  const std::unique_ptr<Device> device = make_device(tiles.device, tiles.range());
  CellKind kind{*device, tiles.device.imperfections, tiles.range()};
  Imperfections& faults = kind.imperfections;
  faults.device_variation = faults.range_variation = faults.stuck_low = faults.stuck_high = 0;
  Cell cell(kind, {}, tiles.g_min_uS);
  Random luck(0, StreamId::kCellEvents);
  double nominal_uS = tiles.g_min_uS;
  ramp.push_back({0, nominal_uS, nominal_uS});
  for (const Direction direction : kDirections) {
    const double states = figures[std::string("states_") + name_of(direction)];
    const Pulse pulse = whole_pulse(tiles.device, direction);
    for (int left = static_cast<int>(std::clamp(1.5 * states, 20.0, 2000.0)); left > 0; --left) {
      cell.nudge(pulse, burst_variation(faults, 1)(luck), luck);
      nominal_uS = device->respond_uS(nominal_uS, pulse);
      ramp.push_back({ramp.size(), cell.read_uS(luck), nominal_uS});
    }
  }
  return ramp;
}

Json presets_to_json() {
  Json presets = Json::array();
  for (const std::string& name : device_presets()) {
    Experiment experiment;
    apply_override(experiment, "device.preset=" + name);
    Json figures = figures_to_json(experiment.tiles);
    figures["name"] = name;
    if (!figures["asymmetry"].is_null()) presets.push_back(std::move(figures));
  }
  return presets;
}

class DeviceStudy {
 public:
  DeviceStudy(const RunQuery& query, const Experiment& experiment, const Context& context)
      : folder_(RunFolder::open(query.run)),
        experiment_(experiment),
        context_(context),
        network_(load_network(folder_, experiment)) {
    constexpr int kUsualSamples = 2000;
    samples_ = load_test_samples(experiment, query.samples.value_or(kUsualSamples));
    if (samples_.labels.empty())
      throw Error("{}: has no labelled samples to measure an accuracy on", query.run.string());
  }

  Json measure() {
    context_.note("programming and testing chips of this device");
    const std::vector<double> real = accuracies_on(experiment_.tiles);
    const Estimate accuracy = estimate_mean(real);
    Json result{{"samples", samples_.size()},
                {"chips", kStudiedChips},
                {"float_accuracy", accuracy_at(Level::kFloat, experiment_.tiles)},
                {"inference_accuracy", accuracy.mean},
                {"inference_accuracy_by_chip", real},
                {"age_s", experiment_.tiles.device.imperfections.age_s},
                {"gains", gains_over(accuracy.mean)}};
    for (const Json& age : relaxation_to_json(experiment_.tiles)) {
      TileSettings aged = experiment_.tiles;
      const double age_s = aged.device.imperfections.age_s = age["age_s"];
      if (age_s >= 1)
        result["by_age"].push_back(
            {{"age_s", age_s}, {"accuracy", estimate_mean(accuracies_on(aged)).mean}});
    }
    return result;
  }

 private:
  double accuracy_at(Level level, const TileSettings& tiles) {
    Experiment experiment = experiment_;
    experiment.tiles = tiles;
    TrainedRun run(experiment, network_, context_, &folder_);
    if (calibration_) run.use_calibration(*calibration_);
    const double accuracy =
        score_of(Backend::at(level).run(run, samples_).classes, samples_.targets()).accuracy();
    if (!calibration_) calibration_ = run.calibration();
    return accuracy;
  }

  std::vector<double> accuracies_on(TileSettings tiles) {
    std::vector<double> accuracies;
    for (int chip = 0; chip < kStudiedChips; ++chip, ++tiles.chip)
      accuracies.push_back(accuracy_at(Level::kCrossbar, tiles));
    return accuracies;
  }

  // A property that the device does not have is left out. The others' warnings are not the user's.
  Json gains_over(double accuracy) {
    const WarningLog unheard;
    std::vector<Json> gains;
    for (const Property& property : device_properties()) {
      Experiment ideal = experiment_;
      property.perfect(ideal.tiles);
      if (changes_from(experiment_, ideal).empty()) continue;
      const double own = estimate_mean(accuracies_on(ideal.tiles)).mean;
      constexpr double kRounding = 1e-12;
      const double gain = std::abs(own - accuracy) < kRounding ? 0 : own - accuracy;
      gains.push_back({{"property", property.name}, {"accuracy", own}, {"gain", gain}});
    }
    std::ranges::sort(gains, {}, [](const Json& gain) {
      return std::pair(-gain["gain"].get<double>(), gain["property"].get<std::string>());
    });
    return gains;
  }

  RunFolder folder_;
  Experiment experiment_;
  const Context& context_;
  LoadedNetwork network_;
  Dataset samples_;
  std::optional<Dataset> calibration_;
};

// On the damaged chip of memprop-retune.
Json retune(const std::string& update, const std::string& source, const RunQuery& query,
            const fs::path& out, const Context& context) {
  constexpr int kLessons = 4000;
  RunRequest request{"memprop-retune",
                     {"device.programming_spread=0", "device.read_noise=0",
                      "device.device_variation=0", "device.cycle_variation=0", "device.model=ideal",
                      "device.pulse_us=1", "wires.row_ohm=0", "wires.column_ohm=0", source},
                     out / update};
  request.overrides.insert(request.overrides.end(), query.overrides.begin(), query.overrides.end());
  request.overrides.insert(
      request.overrides.end(),
      {"learn.level=crossbar", "learn.update=" + update,
       fmt::format("learn.epoch_samples={}", kLessons), fmt::format("data.samples={}", kLessons)});
  const WarningLog unheard;
  const Json learnt = learn_command(request, {.weights = query.run}, {context.threads});
  Json result;
  for (const char* key :
       {"update", "carry_bits", "accuracy", "accuracy_before", "accuracy_undamaged", "samples",
        "lessons", "worst_cell_pulses", "write_cost"})
    result[key] = learnt[key];
  return result;
}

// It is null, with the reason, if the device or the network cannot learn.
Json learning_on(const std::string& source, const RunQuery& query, const TileSettings& tiles,
                 const fs::path& out, const Context& context) {
  context.note("retuning a damaged chip of this device, with whole pulses");
  try {
    Json learning = retune("carry", source, query, out, context);
    learning["without_carries"] = retune("stochastic", source, query, out, context);
    learning["symmetry_point_uS"] = symmetry_point_uS(tiles);
    return {{"learning_accuracy", learning["accuracy"]}, {"learning", learning}};
  } catch (const Error& failure) {
    warn("there is no learning accuracy: {}", failure.what());
    return {{"learning_accuracy", nullptr}};
  }
}

}  // namespace

Json study_device(const std::string& device, RunQuery query, const Context& context) {
  const bool is_preset = !fs::exists(device) && fs::path(device).extension().empty();
  if (!is_preset && lower_case(fs::path(device).extension().string()) != ".toml")
    throw Error("{0}: is no device file; make one from measurements with: neuristor device fit {1}",
                device, shell_quote(device));
  const std::string source = (is_preset ? "device.preset=" : "device.file=") + device;
  const auto with_device = [&](Experiment experiment) {
    const TileSettings usual;
    experiment.tiles.device = usual.device;
    experiment.tiles.programming.max_writes = usual.programming.max_writes;
    experiment.tiles.programming.tolerance = usual.programming.tolerance;
    apply_override(experiment, source);
    for (const std::string& assignment : query.overrides) apply_override(experiment, assignment);
    check_experiment(experiment);
    return experiment;
  };
  static_cast<void>(with_device({}));  // Bad input should not wait for the training.

  const TemporaryFolder scratch;
  Json result{{"device", is_preset ? device : fs::path(device).stem().string()},
              {"network", query.run.string()}};
  if (query.run.empty()) {
    context.note("training quickstart, since no --run was given");
    query.run = scratch.path() / "quickstart";
    static_cast<void>(
        train_command({"quickstart", {}, query.run}, {context.threads, context.begin}));
    result["network"] = "quickstart";
  }
  const Experiment trained = experiment_with(RunFolder::open(query.run), {});
  refuse_if(obstacles_of(trained).mapping);
  if (trained.learns_on_tiles())
    throw Error(
        "{}: its tiles have learnt, so it cannot take another device; name a run that was trained",
        query.run.string());
  const Experiment experiment = with_device(trained);
  for (const Entry& change : changes_from(trained, experiment)) {
    if (change.stage == Stage::kTraining)
      throw Error("{} cannot change, since the network is trained already", change.key);
  }
  warn_of_unread(query.overrides, readers_at(Level::kCrossbar), &experiment);

  const Json figures = figures_to_json(experiment.tiles);
  result.update(figures);
  result.update(DeviceStudy(query, experiment, context).measure());
  result.update(learning_on(source, query, experiment.tiles, scratch.path(), context));
  result["presets"] = presets_to_json();
  result["plots"] = {{"ramp", ramp_of(experiment.tiles, figures)},
                     {"steps", steps_to_json(experiment.tiles)},
                     {"relaxation", relaxation_to_json(experiment.tiles)}};
  return result;
}

}  // namespace neuristor
