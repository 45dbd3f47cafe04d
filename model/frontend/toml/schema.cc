#include "model/frontend/toml/schema.h"

#include <algorithm>

#include "model/device/device.h"
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

template <typename Enum>
Choice choice(Enum& target, const std::vector<std::string>& names) {
  return {.names = names,
          .get = [&target] { return static_cast<int>(target); },
          .set = [&target](int index) { target = static_cast<Enum>(index); }};
}

Choice named_choice(std::string& target, const std::vector<std::string>& names) {
  return {
      .names = names,
      .get = [&target,
              names] { return static_cast<int>(std::ranges::find(names, target) - names.begin()); },
      .set = [&target, names](int index) { target = names[index]; }};
}

Choice data_choice(Experiment& experiment) {
  Choice kinds =
      choice(experiment.data_kind, {"images", "events", "shapes", "stimuli", "sequences"});
  kinds.set = [&experiment](int index) {
    experiment.data_kind = static_cast<DataKind>(index);
    NetworkConfig& circuit = experiment.circuit;
    circuit.has_sequences = experiment.data.are_sequences =
        experiment.data_kind == DataKind::kSequences;
    circuit.has_frames = circuit.has_sequences || experiment.data_kind == DataKind::kEvents;
    if (circuit.has_sequences) circuit.inject_every_steps = 1;
  };
  return kinds;
}

std::vector<std::string> with_first(const char* name, std::vector<std::string> names) {
  names.insert(names.begin(), name);
  return names;
}

// Threshold neurons have a simulator of their own, and their own default word lengths.
Choice neuron_choice(Experiment& experiment) {
  const Choice models = named_choice(experiment.circuit.neuron_model, NeuronRegistration::names());
  return {.names = with_first("threshold", models.names),
          .get = [&experiment,
                  models] { return experiment.has_threshold_neurons() ? 0 : models.get() + 1; },
          .set =
              [&experiment, models](int index) {
                const auto usual = [&] {
                  return experiment.has_threshold_neurons() ? kWidestWords : WordLengths{};
                };
                const bool has_usual = experiment.fixed == usual();
                experiment.neuron_kind = index == 0 ? NeuronKind::kThreshold : NeuronKind::kMif;
                if (index > 0) models.set(index - 1);
                if (has_usual) experiment.fixed = usual();
              }};
}

Key path_key(const char* name, Stage stage, std::string& target) {
  return {.name = name, .stage = stage, .target = &target, .is_path = true};
}

void add_parameters(std::vector<Key>& keys, const std::vector<Parameter>& declared, Stage stage,
                    Parameters& values) {
  for (const Parameter& parameter : declared) {
    keys.push_back(
        {parameter.key, stage, &values.slot(parameter), parameter.lowest, parameter.highest});
  }
}

std::vector<Key> spiking_keys(SpikingSettings& settings) {
  using enum Stage;
  auto& [wiring, weights, spikes, coding, probes, test_stimuli] = settings;
  return {
      path_key("data.test_stimuli", kEvaluation, test_stimuli),
      path_key("wiring.file", kEvaluation, wiring.file),
      {"wiring.pattern", kTraining, choice(wiring.pattern, {"layers", "associative"})},
      {"wiring.input_uA", kEvaluation, &wiring.input_uA, 0, 1e12},
      {"wiring.inhibition_uA", kEvaluation, &wiring.inhibition_uA, 0, 1e12},
      {"wiring.partner_uA", kEvaluation, &wiring.partner_uA, 0, 1e12},
      {"wiring.delay_us", kEvaluation, &wiring.delay_us, 0, 1e12},
      {"wiring.winner_takes_all", kEvaluation, &wiring.winner_takes_all},
      {"weights.range_uA", kTraining, &weights.range_uA, -1e12, 1e12},
      {"weights.initial_uA", kTraining, &weights.initial_uA, -1e12, 1e12},
      {"weights.bounds_ideal", kTraining, &weights.bounds_ideal},
      {"weights.on_tiles", kTraining, &weights.on_tiles},
      {"weights.array_rows", kTraining, &weights.array_rows, 1, kTileSize},
      {"weights.array_columns", kTraining, &weights.array_columns, 1, kTileSize},
      {"weights.write_every_steps", kTraining, &weights.write_every_steps, 0, 1e9},
      {"spikes.synapse", kEvaluation, choice(spikes.synapse, {"pulse", "alpha"})},
      {"spikes.level_mV", kEvaluation, &spikes.level_mV, -1e4, 1e4},
      {"spikes.refractory_us", kEvaluation, &spikes.refractory_us, 0, 1e12},
      {"coding.kind", kEvaluation, choice(coding.kind, {"binary", "poisson", "latency"})},
      {"coding.crop_pixels", kTraining, &coding.crop_pixels, 0, 1000},
      {"coding.steps", kEvaluation, &coding.steps, 0, 1e9},
      {"coding.rate_hz", kEvaluation, &coding.rate_hz, 0, 1e12},
      {"coding.background_hz", kEvaluation, &coding.background_hz, 0, 1e12},
      {"coding.cue", kEvaluation, &coding.cue, 0, 1},
      {"probes.neurons", kTraining, &probes.neurons, 0, 1e9, true},
      {"probes.synapses", kTraining, &probes.synapses, 0, 1e9, true},
  };
}

}  // namespace

std::vector<Key> keys_of(Experiment& experiment) {
  using enum Stage;
  constexpr double kMostImages = 1e9;
  constexpr double kMostSteps = 1e6;
  static_assert(kMostSteps <= 1 << spec::kStepBits);
  NetworkConfig& circuit = experiment.circuit;
  MifSettings& neuron = circuit.neuron;
  ThresholdSettings& threshold = experiment.threshold;
  TrainSettings& train = experiment.train;
  LearnSettings& learn = experiment.learn;
  TileSettings& tiles = experiment.tiles;
  DeviceSettings& device = tiles.device;
  MessarisBranch& raising = device.messaris.positive;
  MessarisBranch& lowering = device.messaris.negative;
  Imperfections& faults = device.imperfections;
  ProgrammingSettings& programming = tiles.programming;
  ConverterSettings& converters = experiment.converters;
  WordLengths& fixed = experiment.fixed;
  CostSettings& cost = experiment.cost;
  AudioSettings& audio = experiment.data.audio;
  std::vector<Key> keys{
      {"seed", kMapping, &experiment.seed, 0, 0x1p63},

      {"data.kind", kTraining, data_choice(experiment)},
      {"data.name", kEvaluation, &experiment.data.name},
      path_key("data.path", kEvaluation, experiment.data.path),
      {"data.samples", kEvaluation, &experiment.data.samples, 0, kMostImages},

      {"data.test_range", kTraining, &experiment.data.test_range, 1, kMostImages, true},
      {"data.offset", kTraining, &experiment.data.offset, -1e38, 1e38, true},
      {"data.scale", kTraining, &experiment.data.scale, 1e-38, 1e38, true},
      {"data.classes", kTraining, &experiment.data.classes},
      {"data.label_column", kEvaluation, &experiment.data.label_column},
      {"data.input_columns", kTraining, &experiment.data.input_columns},
      {"data.ignored_columns", kEvaluation, &experiment.data.ignored_columns},
      {"data.picture_shape", kTraining, &experiment.data.picture_shape, 1, 4096, true},
      {"data.test_fraction", kEvaluation, &experiment.data.test_fraction, 0.001, 1},
      {"data.unlabelled_steps", kEvaluation,
       choice(experiment.data.unlabelled_as_zero, {"left_out", "class_0"})},
      {"audio.bands", kTraining, &audio.bands, 1, 512},
      {"audio.hop_ms", kTraining, &audio.hop_ms, 0.1, 1000},
      {"audio.window_ms", kTraining, &audio.window_ms, 0.1, 1000},
      {"audio.range_dB", kTraining, &audio.range_dB, 1, 200},
      {"audio.highest_Hz", kTraining, &audio.highest_Hz, 0, 1e6},
      {"graph.imported", kTraining, &experiment.graph.is_imported},
      {"graph.dt_s", kEvaluation, &experiment.graph.dt_s, kShortestStep_s, kLongestStep_s},
      {"graph.reset", kEvaluation,
       choice(experiment.graph.reset, {"value", "subtract", "subtract_next"})},
      {"graph.input_range", kMapping, &experiment.graph.input_range, 1e-9, 1e9},
      {"graph.input_every_steps", kEvaluation, &experiment.graph.input_every_steps, 1, 1e6},
      {"graph.clips_counts", kEvaluation, &experiment.graph.clips_counts},
      path_key("data.input", kEvaluation, experiment.data.input),
      {"events.bin_ms", kMapping, &experiment.events.bin_ms, 1e-3, 1e6},
      {"events.pool", kTraining, &experiment.events.pool, 1, kMostSensorPixels},
      {"events.full_count", kMapping, &experiment.events.full_count, 1, 1e9},
      {"events.sensor", kEvaluation, &experiment.events.reading.sensor},
      {"events.stream", kEvaluation, &experiment.events.reading.stream, -1, 1e9},
      {"events.davis_x", kEvaluation,
       choice(experiment.events.reading.davis_x, {"auto", "stored", "mirrored"})},
      {"events.time_unit", kEvaluation,
       choice(experiment.events.reading.time_unit, {"auto", "s", "ms", "us", "ns"})},

      {"network.layers", kTraining, &circuit.layers, 0, kMostLayerSize},
      {"network.kernels", kTraining, &circuit.convolutions.kernels, 0, 31},
      {"network.strides", kTraining, &circuit.convolutions.strides, 1, 32},
      {"network.pools", kTraining, &circuit.convolutions.pools, 1, 8},
      {"network.pooling", kTraining, choice(circuit.convolutions.pooling, {"average", "max"})},
      {"network.recurrent", kTraining, &circuit.sequence.recurrent, 0, 1},
      {"network.biases", kTraining, &circuit.sequence.biases},
      {"network.learnt_tau", kTraining, &circuit.sequence.learnt_tau},
      {"network.row_range_mV", kMapping, &circuit.sequence.row_range_mV, 1e-3, 1e6},
      {"network.input_uA", kMapping, &circuit.input_uA, 1e-6, 1e6},
      {"network.coupling_mS", kMapping, &circuit.coupling_mS, 1e-9, 1e3},

      {"neuron.kind", kTraining, neuron_choice(experiment)},
      {"neuron.hidden_kind", kTraining,
       named_choice(circuit.hidden_model, with_first("same", NeuronRegistration::names()))},
      {"neuron.capacitance_pF", kMapping, &neuron.capacitance_pF, 1e-6, 1e9},
      {"neuron.r_on_ohm", kMapping, &neuron.r_on_ohm, 1, 1e12},
      {"neuron.r_off_ohm", kMapping, &neuron.r_off_ohm, 1, 1e12},
      {"neuron.e_rest_mV", kMapping, &neuron.e_rest_mV, -1e4, 1e4},
      {"neuron.e_reset_mV", kMapping, &neuron.e_reset_mV, -1e4, 1e4},
      {"neuron.v_on_mV", kMapping, &neuron.v_on_mV, -1e4, 1e4},
      {"neuron.v_off_mV", kMapping, &neuron.v_off_mV, -1e4, 1e4},
      {"neuron.k_th_mV", kMapping, &neuron.k_th_mV, 1e-3, 1e4},
      {"neuron.tau_ms", kMapping, &neuron.tau_ms, 1e-9, 1e6},
      {"neuron.variation", kEvaluation, &neuron.variation, 0, 0.5},
      {"neuron.integrator", kMapping, choice(neuron.integrator, {"implicit", "forward_euler"})},

      {"synapse.tau_ms", kMapping, &circuit.synapse_tau_ms, 1e-9, 1e6},

      {"threshold.classes", kTraining, &threshold.classes, 2, kMostRuleClasses},
      {"threshold.kernels", kTraining, &threshold.kernels, 0, 31},
      {"threshold.strides", kTraining, &threshold.strides, 1, 32},
      {"threshold.pools", kTraining, &threshold.pools, 1, 8},
      {"threshold.pooling", kTraining, choice(threshold.pooling, {"average", "max"})},
      {"threshold.tau_p_ms", kEvaluation, &threshold.tau_p_ms, 1e-3, 1e6},
      {"threshold.tau_q_ms", kEvaluation, &threshold.tau_q_ms, 1e-3, 1e6},
      {"threshold.tau_r_ms", kEvaluation, &threshold.tau_r_ms, 1e-3, 1e6},
      {"threshold.refractory", kEvaluation, &threshold.refractory, 0, 60},
      {"threshold.full_rate_hz", kEvaluation, &threshold.full_rate_hz, 1e-3, 1e9},
      {"threshold.burn_in_ms", kEvaluation, &threshold.burn_in_ms, 0, 1e9},
      {"threshold.trace_floor", kEvaluation, &threshold.trace_floor, 1e-9, 1},
      {"threshold.weight_range", kMapping, &threshold.weight_range, 0, 1e3},
      {"threshold.block_range", kMapping, &threshold.block_range, 1e-3, 1e3},

      {"simulation.steps", kMapping, &circuit.steps, 1, kMostSteps},
      {"simulation.step_us", kMapping, &circuit.step_us, 1e-6, 1e6},
      {"simulation.inject_every_steps", kMapping, &circuit.inject_every_steps, 1, kMostSteps},

      {"simulation.streaming", kEvaluation, &circuit.streams},
      {"train.epochs", kTraining, &train.epochs, 0, 1e5},
      {"train.batch_size", kTraining, &train.batch_size, 1, 65536},
      {"train.learning_rate", kTraining, &train.learning_rate, 0, 1e3},
      {"train.weight_decay", kTraining, &train.weight_decay, 0, 1e3},
      {"train.validation_fraction", kTraining, &train.validation_fraction, 0, 0.9},
      {"train.shift_pixels", kTraining, &train.shift_pixels, 0, 1000},
      {"train.step_multiple", kTraining, &train.step_multiple, 1, kMostSteps},
      {"train.logit_per_mV", kTraining, &train.loss.logit_per_mV, 1e-6, 1e3},
      {"train.floor_mV", kTraining, &train.loss.floor_mV, -1e4, 1e4},
      {"train.floor_penalty", kTraining, &train.loss.floor_penalty, 0, 1e3},
      {"train.clip_sigmas", kTraining, &train.awareness.clip_sigmas, 0, 100},
      {"train.conductance_noise", kTraining, &train.awareness.conductance_noise, 0, 1},
      {"train.quantisation_aware", kTraining, &train.awareness.quantisation},
      {"train.device_aware", kTraining, &train.awareness.devices},
      {"train.converter_aware", kTraining, &train.awareness.converters},
      {"train.gradient_clip", kTraining, &train.gradient_clip, 0, 1e9},
      {"train.loss", kTraining, choice(train.loss.is_by_sample, {"step", "sample"})},
      {"train.stretch", kTraining, &train.augmentation.stretch, 0, 0.9},
      {"train.mask", kTraining, &train.augmentation.mask, 0, 1},
      {"train.input_noise", kTraining, &train.augmentation.input_noise, 0, 10},
      {"train.crop_steps", kTraining, &train.augmentation.crop_steps, 0, kMostSteps},
      {"train.checkpoint_batches", kTraining, &train.checkpoint_batches, 1, 1e9},

      {"learn.rule", kTraining,
       named_choice(learn.rule, with_first(kErrorTriggered, RuleRegistration::names()))},
      {"learn.level", kTraining, choice(learn.level, {kLevelNames.begin(), kLevelNames.end()})},
      {"learn.epochs", kTraining, &learn.epochs, 0, 1e5},
      {"learn.epoch_samples", kTraining, &learn.epoch_samples, 0, kMostImages},
      {"learn.label_samples", kTraining, &learn.label_samples, 1, 1e6},
      {"learn.label_selectivity", kTraining, &learn.label_selectivity, 0, 1e6},
      {"learn.event_rate_hz", kTraining, &learn.event_rate_hz, 0, 1e9},
      {"learn.form", kTraining, choice(learn.form, {"accumulating", "plain"})},
      {"learn.update", kTraining, choice(learn.update, {kUpdateNames.begin(), kUpdateNames.end()})},
      {"learn.carry_bits", kTraining, &learn.carry_bits, 2, spec::kMostCarryBits},
      {"learn.learning_rate", kTraining, &learn.learning_rate, 0, 1e3},
      {"learn.continuous_gain", kTraining, &learn.continuous_gain, 1e-3, 1e3},
      {"learn.box_low", kTraining, &learn.box_low, -1e4, 1e4},
      {"learn.box_high", kTraining, &learn.box_high, -1e4, 1e4},
      {"learn.count_range", kTraining, &learn.count_range, 1e-3, 100},
      {"learn.margin_mV", kTraining, &learn.margin_mV, 0, 1e4},
      {"learn.control_shift", kTraining, &learn.control_shift, 1, spec::kThetaFracBits},
      {"learn.tick_ns", kTraining, &learn.tick_ns, 1e-3, 1e9},
      {"learn.solve_wires_every", kTraining, &learn.solve_wires_every, 1, kMostImages},
      {"learn.checkpoint_samples", kTraining, &learn.checkpoint_samples, 1, kMostImages},
      {"learn.lockstep_samples", kTraining, &learn.lockstep_samples, 0, kMostImages},

      {"tiles.g_min_uS", kMapping, &tiles.g_min_uS, 0, 1e6},
      {"tiles.g_max_uS", kMapping, &tiles.g_max_uS, 1e-6, 1e6},
      {"tiles.read_mV", kMapping, &tiles.read_mV, 1e-3, 1e4},
      {"tiles.mapping", kMapping, choice(tiles.mapping, {"balanced", "unbalanced"})},
      {"tiles.rows", kMapping, &tiles.size.rows, 32, 512},
      {"tiles.columns", kMapping, &tiles.size.columns, 32, 512},
      {"tiles.chip", kMapping, &tiles.chip, 0, 1e9},

      {"device.model", kMapping, named_choice(device.model, DeviceRegistration::names())},
      {"device.levels", kMapping, &device.levels, 2, 65536},
      {"device.pulse_steps", kMapping, &device.pulse_steps, 1, 1e5},
      {"device.asymmetry", kMapping, &device.asymmetry, -0.99, 0.99},
      {"device.write_V", kMapping, &device.write_V, 1e-3, 20},
      {"device.pulse_us", kMapping, &device.pulse_us, 1e-6, 1e7},
      {"device.set_V", kMapping, &device.set_V, -20, 20},
      {"device.set_us", kMapping, &device.set_us, 0, 1e7},
      {"device.reset_V", kMapping, &device.reset_V, -20, 20},
      {"device.reset_us", kMapping, &device.reset_us, 0, 1e7},
      {"device.nonlinearity_V", kMapping, &device.nonlinearity_V, 0.03, 100},
      {"device.a_p_per_ohm_s", kMapping, &raising.a_per_ohm_s, 0, 1e15},
      {"device.t_p_V", kMapping, &raising.t_V, 0.01, 1e3},
      {"device.a0_p_ohm", kMapping, &raising.a0_ohm, -1e15, 1e15},
      {"device.a1_p_ohm_per_V", kMapping, &raising.a1_ohm_per_V, -1e15, 1e15},
      {"device.a_n_per_ohm_s", kMapping, &lowering.a_per_ohm_s, -1e15, 0},
      {"device.t_n_V", kMapping, &lowering.t_V, 0.01, 1e3},
      {"device.a0_n_ohm", kMapping, &lowering.a0_ohm, -1e15, 1e15},
      {"device.a1_n_ohm_per_V", kMapping, &lowering.a1_ohm_per_V, -1e15, 1e15},
      {"device.table", kMapping, &device.table, -1e6, 1e6, true},
      {"device.table_noise_uS", kMapping, &device.table_noise_uS, 0, 1e6, true},
      {"device.pulses", kMapping, &device.pulses, -20, 20, true},
      {"device.always_pulses", kMapping, &device.always_pulses},
      {"device.programming_spread", kMapping, &faults.programming_spread, 0, 1},
      {"device.read_noise", kMapping, &faults.read_noise, 0, 1},
      {"device.read_noise_uS", kMapping, &faults.read_noise_uS, 0, 1e6, true},
      {"device.iv_V", kMapping, &faults.iv_V, 0, 1e3},
      {"device.range_variation", kMapping, &faults.range_variation, 0, 2},
      {"device.device_variation", kMapping, &faults.device_variation, 0, 2},
      {"device.cycle_variation", kMapping, &faults.cycle_variation, 0, 2},
      {"device.stuck_low", kMapping, &faults.stuck_low, 0, 0.5},
      {"device.stuck_high", kMapping, &faults.stuck_high, 0, 0.5},
      {"device.drift_exponent", kMapping, &faults.drift_exponent, 0, 0.5},
      {"device.drift_spread", kMapping, &faults.drift_spread, 0, 2},
      {"device.relaxation", kMapping, &faults.relaxation, -1e6, 1e12, true},
      {"device.age_s", kMapping, &faults.age_s, 1, 1e10},
      {"device.endurance_pulses", kMapping, &faults.endurance_pulses, 0, 1e15},
      {"device.endurance_spread", kMapping, &faults.endurance_spread, 0, 2},

      {"wires.row_ohm", kMapping, &tiles.wires.row_ohm, 0, 1e4},
      {"wires.column_ohm", kMapping, &tiles.wires.column_ohm, 0, 1e4},
      {"wires.driver_ohm", kMapping, &tiles.wires.driver_ohm, 0, 1e6},
      {"wires.access_ohm", kMapping, &tiles.wires.access_ohm, 0, 1e7},

      {"programming.max_writes", kMapping, &programming.max_writes, 1, 1000},
      {"programming.tolerance", kMapping, &programming.tolerance, 0, 1},
      {"programming.selectors", kMapping, &programming.selectors},
      {"programming.compensate_wires", kMapping, &programming.compensate_wires},
      {"programming.avoid_stuck_cells", kMapping, &programming.avoid_stuck_cells},
      {"programming.compensate_drift", kMapping, &programming.compensate_drift},

      {"converters.dac_bits", kEvaluation, &converters.dac_bits, 2, 16},
      {"converters.adc_bits", kEvaluation, &converters.adc_bits, 2, 16},
      {"converters.calibration_samples", kMapping, &converters.calibration_samples, 1, kMostImages},
      {"converters.dac_range", kEvaluation, &converters.dac_range, 0.01, 100},
      {"converters.adc_range", kEvaluation, &converters.adc_range, 0.01, 100},
      {"converters.dac_noise_lsb", kEvaluation, &converters.dac_noise_lsb, 0, 1000},
      {"converters.adc_noise_lsb", kEvaluation, &converters.adc_noise_lsb, 0, 1000},
      {"converters.adc_offset_lsb", kEvaluation, &converters.adc_offset_lsb, 0, 1000},
      {"converters.adc_gain_error", kEvaluation, &converters.adc_gain_error, 0, 0.3},
      {"converters.adc_inl_lsb", kEvaluation, &converters.adc_inl_lsb, -1000, 1000},

      {"fixed.v_int_bits", kEvaluation, &fixed.v_int_bits, 7, 12},
      {"fixed.v_frac_bits", kEvaluation, &fixed.v_frac_bits, 2, 8},
      {"fixed.x_frac_bits", kEvaluation, &fixed.x_frac_bits, 10, 24},
      {"fixed.sigmoid_bits", kEvaluation, &fixed.sigmoid_bits, 6, 16},
      {"fixed.reciprocal_bits", kEvaluation, &fixed.reciprocal_bits, 4, 16},
      {"fixed.current_int_bits", kEvaluation, &fixed.current_int_bits, 4, 14},
      {"fixed.current_frac_bits", kEvaluation, &fixed.current_frac_bits, 4, 18},
      {"fixed.coefficient_bits", kEvaluation, &fixed.coefficient_bits, 12, 20},

      {"core.lanes", kEvaluation, &experiment.core.lanes, 1, 8},
      {"core.clock_MHz", kEvaluation, &experiment.core.clock_MHz, 1, 1e4},
      {"core.fitted", kEvaluation, &experiment.core.fitted},
      {"core.skip_rows", kEvaluation, &experiment.core.skip_rows},
      {"core.programmer", kEvaluation, &experiment.core.programmer},
      {"core.early_margin", kEvaluation, &experiment.core.early_margin, 0, 1e9},

      {"verify.samples", kEvaluation, &experiment.verify.samples, 1, kMostImages},
      {"verify.stall_fraction", kEvaluation, &experiment.verify.stall_fraction, 0, 0.9},
      {"verify.wave_cycles", kEvaluation, &experiment.verify.wave_cycles, 1, 5e5},

      {"cost.assumptions", kEvaluation, choice(cost.assumptions, {"measured", "paper"})},
      {"cost.input", kEvaluation, choice(cost.input, {"data", "random", "silent", "full"})},
      {"cost.samples", kEvaluation, &cost.samples, 1, 1e4},
      {"cost.gate_cycles", kEvaluation, &cost.gate_cycles, 0, 1e9},
      path_key("cost.technology", kEvaluation, cost.technology),
      path_key("cost.liberty", kEvaluation, cost.liberty),
  };
  std::ranges::move(spiking_keys(experiment.spiking), std::back_inserter(keys));
  add_parameters(keys, NeuronRegistration::parameters(), kMapping, circuit.neuron_parameters);
  add_parameters(keys, DeviceRegistration::parameters(), kMapping, device.parameters);
  add_parameters(keys, RuleRegistration::parameters(), kTraining, learn.parameters);
  return keys;
}

}  // namespace neuristor
