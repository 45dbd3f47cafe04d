#include "model/frontend/neuropack/neuropack_import.h"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "model/backend/spiking/connectivity_file.h"
#include "model/backend/spiking/stimulus_file.h"
#include "model/device/device.h"
#include "model/frontend/neuropack/neuropack_config.h"
#include "model/frontend/toml/experiment_text.h"

namespace neuristor {
namespace {

constexpr int kArraySide = 100;
constexpr NeuroPackConfig::Range kFlag{0, 1, true};
constexpr NeuroPackConfig::Range kOhm{1, 1e9};
constexpr NeuroPackConfig::Range kDuration{1e-9, 1};

class Importer {
 public:
  explicit Importer(const NeuroPackFiles& files)
      : config_(files.config),
        neurons_(static_cast<int>(config_.number("NETSIZE", std::nullopt, {1, 65536, true}))),
        connections_(read_connectivity(files.connectivity, {neurons_, kArraySide, kArraySide})),
        spikes_(read_stimulus_file(files.stimuli, neurons_)) {
    experiment_.data_kind = DataKind::kStimuli;
    experiment_.data.path = std::filesystem::absolute(files.stimuli);
    experiment_.spiking.wiring.file = std::filesystem::absolute(files.connectivity);
    if (files.test_stimuli.empty()) return;
    static_cast<void>(read_stimulus_file(files.test_stimuli, neurons_));
    experiment_.spiking.test_stimuli = std::filesystem::absolute(files.test_stimuli);
  }

  NeuroPackImport run() {
    experiment_.learn.epochs = 1;
    experiment_.learn.level = Level::kCrossbar;
    experiment_.circuit.step_us = config_.number("TIMESTEP", 1e-3, kDuration) * 1e6;
    take_layers();
    take_pulses();
    take_weights();
    const bool is_temporal = config_.number("TEMPORALCODING_ENABLE", 0, kFlag) != 0;
    take_neurons(is_temporal);
    if (lists_targets()) {
      take_supervised_rule(is_temporal);
    } else {
      take_stdp();
    }
    return {experiment_, config_.notes(), static_cast<int>(connections_.size()),
            static_cast<int>(spikes_.size()), spikes_.back().step + 1};
  }

 private:
  void set(std::string_view key, double value) {
    apply_override(experiment_, fmt::format("{}={}", key, value));
  }

  // Without LAYER, the inputs are the neurons before the first that a synapse leads to.
  void take_layers() {
    const double inputs = std::ranges::min(connections_, {}, &Connection::post).post;
    std::vector<double> sizes =
        config_.list("LAYER", {inputs, neurons_ - inputs}, {1, 65536, true});
    if (const double total = std::reduce(sizes.begin(), sizes.end()); total != neurons_) {
      throw Error("{}: LAYER adds up to {}, but NETSIZE is {}", config_.place("LAYER"), total,
                  neurons_);
    }
    if (sizes.size() == 1) sizes.insert(sizes.begin(), 0);
    experiment_.circuit.layers.assign(sizes.begin(), sizes.end());
  }

  void take_pulses() {
    DeviceSettings& device = experiment_.tiles.device;
    device.model = "messaris";
    device.always_pulses = true;
    device.imperfections.read_noise = 0.001;
    for (const auto& [side, sign] : {std::pair{"POS", 1.0}, {"NEG", -1.0}}) {
      const std::string volts_key = fmt::format("{}VOLTOFPULSELIST", side);
      const std::string widths_key = fmt::format("{}PULSEWIDTHOFPULSELIST", side);
      std::vector<double> volts{0.9, 1.1, 1.2, 1.2, 1.2, 1.2};
      for (double& volt : volts) volt *= sign;
      volts = config_.list(volts_key, volts, {std::min(0.0, 20 * sign), std::max(0.0, 20 * sign)});
      const std::vector<double> widths =
          config_.list(widths_key, {1e-6, 1e-6, 1e-6, 5e-6, 1e-5, 5e-5}, kDuration);
      if (volts.size() != widths.size()) {
        throw Error("{}: {} has {} pulses, but {} has {}", config_.place(volts_key), volts_key,
                    volts.size(), widths_key, widths.size());
      }
      for (std::size_t index = 0; index < volts.size(); ++index) {
        device.pulses.insert(device.pulses.end(), {volts[index], widths[index]});
      }
    }
    ProgrammingSettings& programming = experiment_.tiles.programming;
    programming.tolerance = config_.number("RTOLERANCE", 0.001, {0, 1});
    programming.max_writes = static_cast<int>(config_.number("MAXUPDATESTEPS", 5, {0, 1000, true}));
    if (programming.max_writes > 0) return;
    programming.max_writes = 1;
    config_.note("MAXUPDATESTEPS is 0, which is taken as one pulse for each update");
  }

  // A weight of 1 S becomes 1 A, and a normalised weight of 1 becomes 1 uA. Either adds as many mV.
  void take_weights() {
    const double middle_ohm = config_.number("INITRES", 11'000, kOhm);
    const double spread_ohm =
        config_.number("DEVICEINITVARIATION", std::min(1000.0, middle_ohm), {0, middle_ohm}) / 2;
    const ConductanceRange initial{1e6 / (middle_ohm + spread_ohm),
                                   1e6 / (middle_ohm - spread_ohm)};
    ConductanceRange range = make_device(experiment_.tiles.device, {})->reach();
    double zero_uS = 0;
    double uA_per_uS = 1;
    if (config_.number("NORMALISE", 0, kFlag) != 0) {
      const double lowest_ohm = config_.number("PFLOOR", 2231, kOhm);
      range = {1e6 / config_.number("PCEIL", 12'854, {lowest_ohm + 1, 1e9}), 1e6 / lowest_ohm};
      zero_uS = range.low_uS;
      uA_per_uS = config_.number("WEIGHTSCALE", 1, {1e-6, 1e6}) / range.span_uS();
      unit_ = 1;
    }
    range = {std::min(range.low_uS, initial.low_uS), std::max(range.high_uS, initial.high_uS)};
    const auto in_uA = [&](ConductanceRange cells) {
      return std::vector{(cells.low_uS - zero_uS) * uA_per_uS,
                         (cells.high_uS - zero_uS) * uA_per_uS};
    };
    experiment_.tiles.g_min_uS = range.low_uS;
    experiment_.tiles.g_max_uS = range.high_uS;
    experiment_.spiking.weights = {in_uA(range), in_uA(initial), kArraySide, kArraySide};
    experiment_.spiking.weights.bounds_ideal = unit_ == 1;
  }

  void take_neurons(bool is_temporal) {
    NetworkConfig& circuit = experiment_.circuit;
    if (std::ranges::any_of(std::array{"A", "B", "C", "D", "VPEAK"},
                            [&](const char* key) { return config_.has(key); })) {
      circuit.neuron_model = "izhikevich";
      set("izhikevich.a_per_ms", config_.number("A", 0.02, {-10, 10}));
      set("izhikevich.b", config_.number("B", 0.2, {-10, 10}));
      set("izhikevich.c_mV", config_.number("C", -65, {-100, 0}));
      set("izhikevich.d", config_.number("D", 8, {-100, 100}));
      set("izhikevich.peak_mV", config_.number("VPEAK", 30, {0, 100}));
      return;
    }
    const double threshold = config_.number("FIRETH", 0.8, {0, 1e5});
    if (is_temporal) {
      circuit.neuron_model = "tempotron";
      const double tau_s = config_.number("TAU", 0.02, kDuration);
      set("tempotron.tau_ms", tau_s * 1e3);
      set("tempotron.synapse_tau_ms", config_.number("TAUS", 0.005, {1e-9, tau_s}) * 1e3);
      set("tempotron.threshold_mV",
          (threshold - config_.number("VREST", 0, {-1e5, threshold})) * unit_);
      return;
    }
    circuit.neuron_model = "lif";
    set("lif.capacitance_nF", circuit.step_us);
    set("lif.tau_ms", 1e12);
    set("lif.floor_mV", 0);
    set("lif.leak_uA", -config_.number("LEAKAGE", 1, {-1e6, 1e6}) * unit_);
    set("lif.threshold_mV", threshold * unit_);
  }

  // NeuroPack's supervised cores need LAYER or temporal coding. Its default core makes every
  // listed neuron spike.
  [[nodiscard]] bool lists_targets() const {
    const std::vector<int>& layers = experiment_.circuit.layers;
    return layers[0] > 0 && (config_.has("LAYER") || config_.has("SPIKETRAIN")) &&
           std::ranges::max(spikes_, {}, &Spike::neuron).neuron >= neurons_ - layers.back();
  }

  [[nodiscard]] double rate_uA() {
    return config_.number("LEARNINGRATE", unit_ == 1 ? 0.01 : 3.5e-6, {0, 1e5}) * unit_;
  }

  void take_supervised_rule(bool is_temporal) {
    NetworkConfig& circuit = experiment_.circuit;
    std::string& rule = experiment_.learn.rule;
    circuit.steps =
        is_temporal ? static_cast<int>(config_.number("SPIKETRAIN", 1, {1, 1e6, true})) : 1;
    experiment_.spiking.wiring.winner_takes_all = !is_temporal && circuit.classes() > 1;
    if (circuit.layer_count() > 1) {
      rule = "backprop";
      set("backprop.surrogate_mV", std::max(1e-6, experiment_.spiking.weights.range_uA[1]));
      set("backprop.feedback_per_uA", 1 / experiment_.spiking.weights.range_uA[1]);
    } else if (is_temporal) {
      rule = "tempotron";
    } else {
      rule = "neuropack";
      set("neuropack.logit_per_mV", 1 / unit_);
      set("neuropack.noise", config_.number("NOISESCALE", 1e-6, {0, 1e6}));
    }
    set(rule + ".rate_uA", rate_uA());
    config_.note("every sample starts from rest, where NeuroPack carries voltages over");
    if (experiment_.spiking.test_stimuli.empty()) {
      config_.note("without --test-stimuli, the accuracy is that on the training stimuli");
    }
  }

  void take_stdp() {
    constexpr int kMostSteps = 1'000'000;
    const double step_ms = experiment_.circuit.step_us / 1e3;
    const double jump_uA = rate_uA() * std::numbers::e;  // So that a trace peaks at the rate.
    experiment_.learn.rule = "stdp";
    experiment_.circuit.steps = std::min(spikes_.back().step + 1, kMostSteps);
    experiment_.spiking.weights.write_every_steps = 1;
    experiment_.spiking.wiring.winner_takes_all =
        config_.number("NEURONLOCK_ENABLE", 0, kFlag) != 0;
    set("stdp.pre_uA", jump_uA);
    set("stdp.post_uA", -jump_uA);
    set("stdp.pre_tau_ms", config_.number("LTPWIN", 1, {1e-3, 1e3}) * step_ms);
    set("stdp.post_tau_ms", config_.number("LTDWIN", 1, {1e-3, 1e3}) * step_ms);
    config_.note(
        "the stimuli have no targets, so the rule is STDP with alpha-shaped windows, and there is "
        "no accuracy; add [probes] to see it work");
    if (experiment_.spiking.wiring.winner_takes_all) {
      config_.note("NEURONLOCK_ENABLE gives a winner in each step, which is not locked");
    }
  }

  NeuroPackConfig config_;
  int neurons_;
  std::vector<Connection> connections_;
  std::vector<Spike> spikes_;
  double unit_ = 1e6;  // uA, or mV, for a weight or a voltage of 1.
  Experiment experiment_;
};

}  // namespace

NeuroPackImport import_neuropack(const NeuroPackFiles& files) { return Importer(files).run(); }

}  // namespace neuristor
