#include "model/frontend/toml/obstacles.h"

#include <span>
#include <string>

#include "model/backend/fixed/leaky_neurons.h"

#include "model/frontend/toml/sequence_network.h"

namespace neuristor {
namespace {

std::string datapath_obstacle(const NetworkConfig& circuit) {
  const std::string& model = circuit.neuron_model;
  for (const std::string& used : {model, circuit.model_of(0)}) {
    if (used != "mif" && !LeakyFormRegistration::contains(used))
      return fmt::format("the core has no {} neurons", used);
  }
  if (circuit.model_of(0) != model) return "a core has only one kind of neuron";
  if (model == "mif") return "";
  if (circuit.is_sequence_network())
    return model == "lif" ? ""
                          : fmt::format("the core has no sequence network of {} neurons", model);

  const LeakyForm form = leaky_form_of(circuit);
  if (form.custom_constants && !FixedStepRegistration::contains(model)) {
    return fmt::format("the {} neuron has no step in fixed point", model);
  }
  return form.obstacle;
}

std::string chain_obstacle(std::span<const LayerShape> shapes) {
  if (shapes[0].is_dense()) return "";
  std::vector<LayerWiring> wiring;
  for (int layer = 0; const LayerShape& shape : shapes) wiring.push_back(shape.wiring(layer++));
  return router_obstacle(wiring);
}

}  // namespace

LeakyForm leaky_form_of(const NetworkConfig& circuit) {
  return LeakyFormRegistration::find(circuit.neuron_model)(
      {circuit.neuron, circuit.neuron_parameters, circuit.step_us});
}

Obstacles obstacles_of(const Experiment& experiment) {
  const NetworkConfig& circuit = experiment.circuit;
  Obstacles found;
  if (!experiment.has_mif_neurons() || !circuit.is_dense()) {
    found.netlist = "only dense MIF networks have a netlist; use --to npz";
  }
  if (experiment.is_sequence_network()) {
    found.netlist =
        "a sequence network has digital filters and biases, and no netlist; use --to npz";
  }
  if (experiment.is_graph()) {
    found.learning = found.gradient = "is an imported graph, which is not trained here";
  } else if (experiment.is_spiking()) {
    const std::string& rule = experiment.learn.rule;
    found.gradient = found.mapping = found.netlist = fmt::format(
        "the {} rule keeps its weights in cells of its own, which no core reads; use run, learn or "
        "sweep on its experiment, and eval on its run",
        rule);
    found.fixed = found.rtl =
        fmt::format("the {} rule runs only at the float and crossbar levels", rule);
  } else if (experiment.has_threshold_neurons()) {
    found.gradient = "threshold neurons are not trained beforehand; use: neuristor learn";
    found.netlist = "threshold neurons are digital, and have no netlist; use --to npz";
    found.rtl = chain_obstacle(experiment.layer_shapes());
    if (experiment.threshold.kernels[0] == 0) return found;
    found.learning_in_core =
        "the core runs convolutions of threshold neurons, but it learns only in dense layers; "
        "learn at the fixed level with learn.lockstep_samples=0, and then verify the run";
  } else if (const std::string cause = datapath_obstacle(circuit); !cause.empty()) {
    found.fixed = found.rtl = cause + ", so this network has only the float and crossbar levels";
  } else if (experiment.is_sequence_network()) {
    found.rtl = router_obstacle(sequence_wiring(circuit));
  } else {
    found.rtl = chain_obstacle(circuit.layer_shapes());
  }
  return found;
}

}  // namespace neuristor
