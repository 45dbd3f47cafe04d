#include "model/frontend/toml/key_needs.h"

#include <algorithm>

#include "model/base/text.h"
#include "model/data/labelled_file.h"
#include "model/data/sequences/sequence_files.h"
#include "model/device/device.h"
#include "model/frontend/toml/obstacles.h"
#include "model/frontend/toml/sequence_network.h"
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

struct Need {
  std::vector<std::string_view> starts;  // Of the keys that have it.
  bool is_met;
  const char* text;
};

using Needs = std::vector<Need>;

bool has_model(const Experiment& experiment, const std::string& model) {
  const NetworkConfig& circuit = experiment.circuit;
  return !experiment.has_threshold_neurons() && !experiment.is_graph() &&
         (circuit.neuron_model == model || circuit.model_of(0) == model);
}

Needs network_needs(const Experiment& experiment) {
  const NetworkConfig& circuit = experiment.circuit;
  const bool is_threshold = experiment.has_threshold_neurons();
  const bool has_models = !is_threshold && !experiment.is_graph();
  const bool by_gradient = has_models && !experiment.is_spiking();
  const bool has_alpha = experiment.spiking.spikes.synapse == SynapseShape::kAlpha;
  return {
      {{"neuron.hidden_kind", "simulation.step_us", "synapse.", "spikes.level_mv"},
       has_models,
       "a network that is neither a graph nor of threshold neurons"},
      {{"network.kernels", "network.strides", "network.pool", "network.input_ua",
        "network.coupling_ms", "simulation.inject_every_steps"},
       by_gradient,
       "a network that is trained by gradient"},
      {{"converters.calibration_samples"},
       by_gradient || (experiment.is_graph() && experiment.has_input()),
       "a network that is trained by gradient, or a graph with data"},
      {{"network.recurrent", "network.biases", "network.learnt_tau", "train.gradient_clip"},
       by_gradient,
       "a network that is trained by gradient"},
      {{"network.row_range_mv", "train.converter_aware", "train.loss"},
       experiment.is_sequence_network(),
       "a sequence network, as with network.recurrent"},
      {{"train.stretch", "train.mask", "train.input_noise", "train.crop_steps"},
       circuit.has_sequences,
       "data.kind=sequences"},
      {{"audio.", "data.unlabelled_steps"},
       circuit.has_sequences || experiment.is_graph(),
       "data.kind=sequences"},
      {{"audio."},
       !circuit.has_sequences || experiment.is_graph() || experiment.data.path.empty() ||
           !experiment.data.input.empty() || !holds_sequence_arrays(experiment.data.path),
       "sounds as the data"},
      {{"train.floor_"},
       !experiment.is_sequence_network() || circuit.model_of(0) != "lif",
       "hidden neurons that do not spike"},
      {{"train.shift_pixels", "data.picture_shape", "data.label_column", "data.input_columns"},
       !circuit.has_sequences,
       "another data.kind than sequences"},
      {{"simulation.steps"},
       !circuit.has_sequences || experiment.is_graph() || experiment.data.path.empty(),
       "another data.kind than sequences, which have their own"},
      {{"network.strides", "network.pool"}, !circuit.is_dense(), "network.kernels above 0"},
      {{"network.pooling"},
       std::ranges::max(circuit.convolutions.pools) > 1,
       "network.pools above 1"},
      {{"network.coupling_ms", "neuron.hidden_kind"}, circuit.layer_count() > 1, "a hidden layer"},
      {{"synapse."}, !experiment.is_spiking() || has_alpha, "spikes.synapse=alpha"},
      {{"neuron.capacitance_pf", "neuron.r_o", "neuron.e_", "neuron.v_o", "neuron.k_th_mv",
        "neuron.tau_ms", "neuron.integrator", "fixed.x_frac_bits", "fixed.sigmoid_bits",
        "fixed.reciprocal_bits"},
       has_model(experiment, "mif"),
       "neuron.kind=mif"},
      {{"neuron.variation"},
       by_gradient && has_model(experiment, "mif"),
       "MIF neurons that are trained by gradient"},
      {{"train.device_aware"},
       by_gradient && ((circuit.neuron.variation > 0 && has_model(experiment, "mif")) ||
                       !experiment.tiles.device.imperfections.relaxation.empty()),
       "neuron.variation or device.relaxation_file, and training by gradient"},
      {{"threshold."}, is_threshold, "neuron.kind=threshold"},
      {{"threshold.strides", "threshold.pool"},
       std::ranges::max(experiment.threshold.kernels) > 0,
       "threshold.kernels above 0"},
      {{"threshold.pooling"},
       std::ranges::max(experiment.threshold.pools) > 1,
       "threshold.pools above 1"},
      {{"events."},
       experiment.data_kind == DataKind::kEvents || experiment.is_graph(),
       "data.kind=events"},
      {{"events.full_count"},
       !is_threshold,
       "other neurons than threshold ones, which take spikes"},
      {{"data.name", "data.path"},
       experiment.data_kind != DataKind::kShapes,
       "another data.kind than shapes, which are built in"},
      {{"data.test_stimuli"}, experiment.data_kind == DataKind::kStimuli, "data.kind=stimuli"}};
}

Needs learning_needs(const Experiment& experiment) {
  const LearnSettings& learn = experiment.learn;
  const bool is_threshold = experiment.has_threshold_neurons();
  const bool is_spiking = experiment.is_spiking();
  const std::vector<std::string_view> of_error_triggering{"learn.event_rate_hz",
                                                          "learn.form",
                                                          "learn.update",
                                                          "learn.carry_bits",
                                                          "learn.learning_rate",
                                                          "learn.con",
                                                          "learn.box_",
                                                          "learn.count_range",
                                                          "learn.margin_mv",
                                                          "learn.tick_ns",
                                                          "learn.lockstep_samples",
                                                          "learn.checkpoint_samples"};
  return {{{"train."}, !is_spiking, "a network that is trained by gradient"},
          {{"train.epochs", "train.batch_size", "train.learning_rate", "train.weight_decay",
            "train.s", "train.logit_per_mv", "train.floor_", "train.c", "train.quantisation_aware"},
           !is_threshold,
           "a network that is trained by gradient"},
          {{"learn.label_"}, is_spiking, "a learn.rule such as stdp"},
          {of_error_triggering, !is_spiking, "learn.rule=error_triggered"},
          {of_error_triggering, experiment.learns(), "learn.epochs above 0"},
          {{"learn.level", "learn.epoch_samples"}, experiment.learns(), "learn.epochs above 0"},
          {{"learn.margin_mv"}, !is_threshold, "MIF neurons"},
          {{"learn.form", "learn.control_shift"},
           learn.event_rate_hz > 0,
           "learn.event_rate_hz above 0"},
          {{"learn.continuous_gain"}, learn.event_rate_hz == 0, "learn.event_rate_hz=0"},
          {{"learn.tick_ns", "learn.solve_wires"},
           experiment.learns_on_tiles(),
           "learn.level=crossbar or above"},
          {{"learn.tick_ns"}, !learn.has_whole_pulses(), "learn.update=proportional"},
          {{"learn.carry_bits"}, learn.update == Update::kCarry, "learn.update=carry"},
          {{"learn.solve_wires"}, !experiment.tiles.wires.is_ideal(), "a resistance in [wires]"},
          {{"learn.lockstep_samples"}, learn.level == Level::kFixed, "learn.level=fixed"}};
}

Needs local_rule_needs(const Experiment& experiment) {
  const SpikingSettings& settings = experiment.spiking;
  const bool has_arrays =
      experiment.is_spiking() && !uses_tiles(settings.weights, experiment.tiles);
  return {
      {{"wiring.", "weights.", "coding.", "probes.", "spikes.synapse", "spikes.refractory_us"},
       experiment.is_spiking(),
       "a learn.rule such as stdp"},
      {{"tiles.read_mv", "cost.", "device.iv_v"},
       !experiment.is_spiking(),
       "learn.rule=error_triggered"},
      {{"tiles.mapping", "tiles.rows", "tiles.columns"}, !has_arrays, "weights.on_tiles=true"},
      {{"weights.array_"},
       has_arrays || !settings.wiring.file.empty(),
       "virtual arrays, which have no wires or mitigations"},
      {{"coding."}, experiment.data_kind != DataKind::kStimuli, "images or shapes to encode"},
      {{"coding.rate_hz"}, settings.coding.kind == Coding::kPoisson, "coding.kind=poisson"},
      {{"wiring.input_ua"},
       settings.wiring.pattern == WiringPattern::kAssociative,
       "wiring.pattern=associative"},
      {{"wiring.partner_ua"}, settings.wiring.inhibition_uA > 0, "wiring.inhibition_uA above 0"}};
}

// The cost of the converters depends on their bits, even where there is no core.
Needs core_needs(const Experiment& experiment) {
  const NetworkConfig& circuit = experiment.circuit;
  const bool needs_router = experiment.is_sequence_network() &&
                            (experiment.has_mif_neurons() || !is_chain(sequence_wiring(circuit)));
  const Obstacles obstacles = obstacles_of(experiment);
  return {
      {{"core.skip_rows", "core.early_margin"},
       !experiment.learns() && !experiment.has_threshold_neurons(),
       "a core that does not learn"},
      {{"core.skip_rows"},
       experiment.circuit.is_dense() && !needs_router,
       "a chain of dense layers"},
      {{"core.early_margin"}, !experiment.is_graph(), "a network that was not imported"},
      {{"core.early_margin"},
       !experiment.circuit.has_frames,
       "samples of one frame, such as images"},
      {{"converters."}, obstacles.mapping.empty(), "learn.rule=error_triggered"},
      {{"fixed.", "core.early_margin", "converters.dac_r", "converters.adc_r", "converters.dac_n",
        "converters.adc_n", "converters.adc_o", "converters.adc_g", "converters.adc_i"},
       obstacles.fixed.empty(),
       "a network that has the fixed level"},
      {{"core.lanes", "core.clock_mhz", "core.fitted", "core.skip_rows", "core.programmer",
        "verify.", "cost.gate_cycles", "cost.liberty"},
       obstacles.rtl.empty() || (obstacles.fixed.empty() && obstacles.gradient.empty()),

       "a network that has the rtl level"}};
}

Needs cell_needs(const TileSettings& tiles) {
  const Imperfections& faults = tiles.device.imperfections;
  // A device that a user has registered may read any of these.
  const auto is_device = [&](std::initializer_list<std::string_view> models) {
    const std::string& model = tiles.device.model;
    return is_one_of(model, models) ||
           !is_one_of(model, {"ideal", "levels", "linear", "soft_bounds", "messaris", "table"});
  };
  return {
      {{"device.levels"}, is_device({"levels"}), "device.model=levels"},
      {{"device.pulse_steps", "device.asymmetry"},
       is_device({"linear", "soft_bounds"}),
       "device.model=linear or soft_bounds"},
      {{"device.a_", "device.a0_", "device.a1_", "device.t_", "device.pulses",
        "device.always_pulses"},
       is_device({"messaris"}),
       "device.model=messaris"},
      {{"device.nonlinearity_v"},
       tiles.device.model != "messaris",
       "another device.model than messaris, which has a law of its own"},
      {{"device.nonlinearity_v"},
       !tiles.programming.selectors || is_device({"table"}),
       "programming.selectors=false, so that cells see half a pulse"},
      {{"train.quantisation_aware"}, is_device({"levels"}), "device.model=levels"},
      {{"device.table"}, is_device({"table"}), "device.model=table"},
      {{"device.drift_spread"}, faults.drift_exponent > 0, "device.drift_exponent above 0"},
      {{"device.age_s", "programming.compensate_drift"},
       faults.drift_exponent > 0 || !faults.relaxation.empty(),
       "device.drift_exponent above 0, or device.relaxation_file"},
      {{"device.drift_"}, faults.age_s > 1, "device.age_s above 1"},
      {{"programming.compensate_drift"},
       faults.age_s > 1 || !faults.relaxation.empty(),
       "device.age_s above 1"},
      {{"device.write_v"},
       tiles.device.set_V == 0 || tiles.device.reset_V == 0,
       "device.set_V or device.reset_V at 0"},
      {{"device.endurance_spread"}, faults.endurance_pulses > 0, "device.endurance_pulses above 0"},
      {{"programming.compensate_wires"}, !tiles.wires.is_ideal(), "a resistance in [wires]"},
      {{"programming.avoid_stuck_cells"},
       faults.stuck_low + faults.stuck_high > 0,
       "device.stuck_low or device.stuck_high above 0"}};
}

// A parameter is read by the model that declares it. A rule may use those of its namesake neuron.
std::string unmet_model(const std::string& key, const Experiment& experiment) {
  if (const auto neuron = NeuronRegistration::owner_of(key)) {
    return has_model(experiment, *neuron) || experiment.learn.rule == *neuron
               ? ""
               : "neuron.kind=" + *neuron;
  }
  if (const auto rule = RuleRegistration::owner_of(key)) {
    return experiment.learn.rule == *rule ? "" : "learn.rule=" + *rule;
  }
  const auto device = DeviceRegistration::owner_of(key);
  return !device || experiment.tiles.device.model == *device ? "" : "device.model=" + *device;
}

// This one looks at the disk, so it is asked only of the keys that need it.
bool lacks_own_data(const std::string& key, const Experiment& experiment) {
  const DataSettings& data = experiment.data;
  const bool has_images = experiment.data_kind == DataKind::kImages;
  const bool is_for_own_data =
      is_one_of(key, {"data.offset", "data.scale", "data.label_column", "data.input_columns",
                      "data.ignored_columns", "data.picture_shape"}) ||
      (has_images && key == "data.test_fraction");
  if (!is_for_own_data || experiment.is_graph() || data.are_sequences) return false;
  return !has_images || (data.input.empty() && !holds_own_data(data.path));
}

}  // namespace

std::string unmet_setting(const std::string& key, const Experiment& experiment) {
  for (const Needs& needs :
       {network_needs(experiment), learning_needs(experiment), local_rule_needs(experiment),
        core_needs(experiment), cell_needs(experiment.tiles)}) {
    for (const Need& need : needs) {
      const auto is_start = [&](std::string_view start) { return key.starts_with(start); };
      if (!need.is_met && std::ranges::any_of(need.starts, is_start)) return need.text;
    }
  }
  if (lacks_own_data(key, experiment)) return "your own table, arrays or pictures as the data";
  return unmet_model(key, experiment);
}

bool is_device_parameter(const std::string& key) {
  return DeviceRegistration::owner_of(key).has_value();
}

}  // namespace neuristor
