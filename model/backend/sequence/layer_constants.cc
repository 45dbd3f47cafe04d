#include "model/backend/sequence/layer_constants.h"

#include "model/base/error.h"
#include "model/neuron/lif.h"
#include "model/neuron/spike.h"

namespace neuristor {

LayerConstants layer_constants(const NetworkConfig& circuit,
                               std::span<const Eigen::MatrixXf> digital, int layer) {
  const Parameters& parameters = circuit.neuron_parameters;
  const int layers = circuit.layer_count();
  const double range_mV = circuit.sequence.row_range_mV;
  LayerConstants constants{
      .gain_uA = static_cast<float>(layer == 0 ? circuit.input_uA : circuit.coupling_mS * range_mV),
      .is_lif = circuit.model_of(layer) == "lif"};
  if (constants.is_lif) {
    constants.resistance_kohm =
        static_cast<float>(1e3 * parameters[kLifTau] / parameters[kLifCapacitance]);
    constants.spikes = layer + 1 < layers;
    constants.threshold_mV = parameters.as_float(kLifThreshold);
    constants.surrogate_mV = parameters.as_float(kLifWidth);
  } else {
    constants.spikes = circuit.make_neurons(layer, 1)->threshold_mV().has_value();
  }
  if (circuit.model_of(layer) == "mif")
    constants.rest_mV = static_cast<float>(circuit.neuron_step().rest.v_mV);
  constants.row_range_mV = constants.spikes ? kSpike_mV : static_cast<float>(range_mV);

  const auto column = [&](int matrix, int index) -> Eigen::ArrayXf {
    if (digital.empty()) return Eigen::ArrayXf::Zero(circuit.neurons(layer));
    return digital[matrix].col(index);
  };
  const auto leaks = [&](int index, double tau_ms) -> Eigen::ArrayXf {
    return column(layers + layer, index).unaryExpr([&](float log_tau) {
      return static_cast<float>(
          -std::expm1(-circuit.step_us / (1e3 * tau_ms * std::exp(double{log_tau}))));
    });
  };
  constants.bias_uA = constants.gain_uA * column(layer, 0);
  constants.rise_leak = leaks(0, circuit.synapse_tau_ms);
  constants.current_leak =
      leaks(1, constants.is_lif ? parameters[kLifTau] : circuit.synapse_tau_ms);
  return constants;
}

void check_sequence_network(const NetworkConfig& circuit) {
  if (std::ssize(circuit.sequence.recurrent) > circuit.layer_count()) {
    throw Error(
        "network.recurrent has {} entries, expected at most {}: one for each layer after the "
        "inputs",
        circuit.sequence.recurrent.size(), circuit.layer_count());
  }
  if (circuit.has_sequences && circuit.inject_every_steps != 1) {
    throw Error(
        "simulation.inject_every_steps is {}, expected 1: each frame of a sequence is one step",
        circuit.inject_every_steps);
  }
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    if (circuit.is_recurrent(layer) && !shape.is_dense()) {
      throw Error(
          "network.recurrent is true for layer {}, a convolution, but only dense layers may be; "
          "give a list, such as [false, true]",
          layer);
    }
    if (circuit.model_of(layer++) != "lif") continue;
    for (const Parameter& parameter : {kLifLeak, kLifFloor}) {
      if (circuit.neuron_parameters[parameter] == parameter.default_value) continue;
      throw Error("the LIF neurons of a sequence network have no {}; leave it at {:g}",
                  parameter.key, parameter.default_value);
    }
  }
}

}  // namespace neuristor
