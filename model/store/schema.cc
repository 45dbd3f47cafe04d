#include "neuristor/store/schema.h"

namespace neuristor {
namespace {

template <typename Enum>
Choice choice(Enum& target, const std::vector<std::string>& names) {
  return {.names = names,
          .get = [&target] { return static_cast<int>(target); },
          .set = [&target](int index) { target = static_cast<Enum>(index); }};
}

}  // namespace

std::vector<Key> keys_of(Experiment& experiment) {
  using enum Stage;
  constexpr double kMostImages = 1e9;
  constexpr double kMostSteps = 1e6;
  static_assert(kMostSteps <= 1 << spec::kStepBits);
  Circuit& circuit = experiment.circuit;
  MifSettings& neuron = circuit.neuron;
  TrainSettings& train = experiment.train;
  TileSettings& tiles = experiment.tiles;
  Formats& fixed = experiment.fixed;
  return {
      {"seed", kMapping, &experiment.seed, 0, 0x1p63},

      {"data.name", kEvaluation, &experiment.data.name},
      {"data.path", kEvaluation, &experiment.data.path},
      {"data.samples", kEvaluation, &experiment.data.samples, 0, kMostImages},

      {"network.layers", kTraining, &circuit.layers, 1, 65536},
      {"network.input_uA", kMapping, &circuit.input_uA, 1e-6, 1e6},
      {"network.coupling_mS", kMapping, &circuit.coupling_mS, 1e-9, 1e3},

      {"neuron.capacitance_pF", kMapping, &neuron.capacitance_pF, 1e-6, 1e9},
      {"neuron.r_on_ohm", kMapping, &neuron.r_on_ohm, 1, 1e12},
      {"neuron.r_off_ohm", kMapping, &neuron.r_off_ohm, 1, 1e12},
      {"neuron.e_rest_mV", kMapping, &neuron.e_rest_mV, -1e4, 1e4},
      {"neuron.e_reset_mV", kMapping, &neuron.e_reset_mV, -1e4, 1e4},
      {"neuron.v_on_mV", kMapping, &neuron.v_on_mV, -1e4, 1e4},
      {"neuron.v_off_mV", kMapping, &neuron.v_off_mV, -1e4, 1e4},
      {"neuron.k_th_mV", kMapping, &neuron.k_th_mV, 1e-3, 1e4},
      {"neuron.tau_ms", kMapping, &neuron.tau_ms, 1e-9, 1e6},
      {"neuron.integrator", kMapping, choice(neuron.integrator, {"implicit", "forward_euler"})},

      {"synapse.tau_ms", kMapping, &circuit.synapse_tau_ms, 1e-9, 1e6},

      {"simulation.steps", kMapping, &circuit.steps, 1, kMostSteps},
      {"simulation.step_us", kMapping, &circuit.step_us, 1e-6, 1e6},
      {"simulation.inject_every_steps", kMapping, &circuit.inject_every_steps, 1, kMostSteps},

      {"train.epochs", kTraining, &train.epochs, 0, 1e5},
      {"train.batch_size", kTraining, &train.batch_size, 1, 65536},
      {"train.learning_rate", kTraining, &train.learning_rate, 0, 1e3},
      {"train.weight_decay", kTraining, &train.weight_decay, 0, 1e3},
      {"train.validation_fraction", kTraining, &train.validation_fraction, 0, 0.9},
      {"train.shift_pixels", kTraining, &train.shift_pixels, 0, 1000},
      {"train.logit_per_mV", kTraining, &train.loss.logit_per_mV, 1e-6, 1e3},
      {"train.floor_mV", kTraining, &train.loss.floor_mV, -1e4, 1e4},
      {"train.floor_penalty", kTraining, &train.loss.floor_penalty, 0, 1e3},
      {"train.checkpoint_batches", kTraining, &train.checkpoint_batches, 1, 1e9},

      {"tiles.g_min_uS", kMapping, &tiles.g_min_uS, 0, 1e6},
      {"tiles.g_max_uS", kMapping, &tiles.g_max_uS, 1e-6, 1e6},
      {"tiles.read_mV", kMapping, &tiles.read_mV, 1e-3, 1e4},

      {"converters.dac_bits", kEvaluation, &experiment.converters.dac_bits, 2, 16},
      {"converters.adc_bits", kEvaluation, &experiment.converters.adc_bits, 2, 16},
      {"converters.calibration_samples", kMapping, &experiment.converters.calibration_samples, 1,
       kMostImages},

      {"fixed.v_int_bits", kEvaluation, &fixed.v_int_bits, 7, 12},
      {"fixed.v_frac_bits", kEvaluation, &fixed.v_frac_bits, 2, 8},
      {"fixed.x_frac_bits", kEvaluation, &fixed.x_frac_bits, 10, 24},
      {"fixed.sigmoid_bits", kEvaluation, &fixed.sigmoid_bits, 6, 16},
      {"fixed.reciprocal_bits", kEvaluation, &fixed.reciprocal_bits, 4, 16},
      {"fixed.current_int_bits", kEvaluation, &fixed.current_int_bits, 4, 14},
      {"fixed.current_frac_bits", kEvaluation, &fixed.current_frac_bits, 4, 18},
      {"fixed.coefficient_bits", kEvaluation, &fixed.coefficient_bits, 12, 20},

      {"verify.samples", kEvaluation, &experiment.verify.samples, 1, kMostImages},
      {"verify.stall_fraction", kEvaluation, &experiment.verify.stall_fraction, 0, 0.9},
      {"verify.wave_cycles", kEvaluation, &experiment.verify.wave_cycles, 1, 5e5},
  };
}

void check_experiment(const Experiment& experiment) {
  check_circuit(experiment.circuit);
  check_tile_settings(experiment.tiles);
  check_formats(experiment.fixed);
}

}  // namespace neuristor
