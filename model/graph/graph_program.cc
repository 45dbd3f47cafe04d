#include "neuristor/graph/graph_program.h"

#include "neuristor/base/error.h"
#include "neuristor/base/parallel.h"
#include "neuristor/fixed/quantisers.h"

namespace neuristor {
namespace {

std::string_view neuron_obstacle(const NeuronModel& model, bool is_last) {
  if ((model.r < 0).any() || (model.w_in < 0).any()) return "has a negative gain";
  if (model.spikes()) return "";
  if (!is_last) return "does not spike, and only the last layer may be so";
  if (!model.leaks() || model.tau_mem_s.isInf().any() || model.tau_syn_s.isInf().any()) {
    return "has no leak, so its output has no bound";
  }
  return (model.v_leak != model.v_leak[0]).any() ? "has a v_leak for each output" : "";
}

// A current is kept as what it adds to the membrane, in the neuron with the largest gain.
struct LayerUnits {
  double largest_gain;
  double membrane;  // What 1 stands for in the format of a current.
};

// That is the largest finite threshold or, with none, what leaves room for the most that the tiles
// can give.
LayerUnits units_of(const NeuronStep& step, double largest_drive, const Formats& formats) {
  const Eigen::ArrayXd gain = step.gain * step.input_gain;
  const double highest_fraction = 1 - std::ldexp(1, -formats.coefficient_bits);
  const double largest_gain = gain.maxCoeff() > 0 ? gain.maxCoeff() / highest_fraction : 1;
  const double unit =
      step.threshold.isFinite().any()
          ? step.threshold.isFinite().select(step.threshold - step.rest, 0).abs().maxCoeff()
          : std::ldexp(largest_gain * largest_drive / (step.current_leak * step.leak).minCoeff(),
                       1 - formats.current_int_bits);
  return {largest_gain, unit > 0 && std::isfinite(unit) ? unit : 1};
}

std::vector<LeakyConstants> constants_of(const NeuronStep& step, const Eigen::ArrayXf& bias,
                                         const LayerUnits& units, const Formats& formats,
                                         const std::string& title) {
  const auto fraction = [&](double value, std::string_view meaning) {
    const int bits = formats.coefficient_bits;
    return coefficient(
        value, {fmt::format("{} of {}", meaning, title), bits, bits, "fixed.coefficient_bits"});
  };
  const auto level = [&](double value, std::string_view meaning) {
    return signed_constant(
        value / units.membrane,
        {fmt::format("{} of {}, over its largest threshold,", meaning, title),
         formats.current_frac_bits, formats.current_bits(), "fixed.current_int_bits"});
  };
  std::vector<LeakyConstants> neurons(bias.size());
  for (Eigen::Index index = 0; index < bias.size(); ++index) {
    LeakyConstants& neuron = neurons[index];
    neuron.filter = {
        fraction(step.current_leak[index], "a synapse's decay"),
        fraction(step.gain[index] * step.input_gain[index] / units.largest_gain, "a relative gain"),
        fraction(step.leak[index], "a membrane's decay")};
    neuron.bias = level(bias[index] * units.largest_gain, "a bias");
    if (step.threshold.size() == 0) continue;
    neuron.mode = LeakyConstants::kSpikes | (step.adds_reset ? LeakyConstants::kAddsReset : 0);
    if (std::isinf(step.threshold[index])) {
      neuron.threshold = power_of_2(formats.current_bits() - 1) - 1;  // No membrane is above it.
      continue;
    }
    neuron.threshold = level(step.threshold[index] - step.rest[index], "a threshold");
    neuron.reset = level(step.reset[index] - (step.adds_reset ? 0 : step.rest[index]), "a reset");
  }
  return neurons;
}

}  // namespace

std::string core_obstacle(const Graph& graph) {
  constexpr std::size_t kMostLayers = 64;
  const std::vector<int> layers = graph.nodes_of<NeuronModel>();
  bool wants_neurons = false;
  for (int index = 1; index < std::ssize(graph.nodes); ++index) {
    const GraphNode& node = graph.nodes[index];
    const auto* synapses = std::get_if<Synapses>(&node.function);
    const auto* model = std::get_if<NeuronModel>(&node.function);
    std::string cause;
    if (node.sources != std::vector{index - 1}) {
      cause = "is part of a cycle or a branch";
    } else if (synapses != nullptr && synapses->is_dense()) {
      if (std::exchange(wants_neurons, true)) cause = "follows other weights";
    } else if (model != nullptr) {
      cause = std::exchange(wants_neurons, false) ? neuron_obstacle(*model, index == layers.back())
                                                  : "has no weights of its own";
    } else if (!std::holds_alternative<Wire>(node.function)) {
      cause = "is neither dense weights nor neurons";
    }
    if (!cause.empty()) return fmt::format("{} {}", node.title(), cause);
  }
  if (wants_neurons || layers.empty() || graph.output < layers.back()) {
    return "the graph does not end with neurons";
  }
  return layers.size() > kMostLayers ? fmt::format("the graph has over {} layers", kMostLayers)
                                     : "";
}

Program quantise(const Graph& graph, const GraphSettings& settings, int steps, const Chip& chip,
                 const Formats& formats, const ConverterSettings& converters) {
  if (const std::string obstacle = core_obstacle(graph); !obstacle.empty()) {
    throw Error(
        "the core runs only chains of dense layers, and {}; use the float or crossbar "
        "level",
        obstacle);
  }
  Program program{.formats = formats,
                  .dac_bits = converters.dac_bits,
                  .adc_bits = converters.adc_bits,
                  .steps = steps,
                  .inject_every_steps = 1,
                  .neuron = {},
                  .layers = {},
                  .input_range = settings.input_range * converters.dac_range,
                  .noise = chip.noise,
                  .has_frames = true};
  const std::vector<int> neuron_nodes = graph.nodes_of<NeuronModel>();
  for (int index = 0; const int synapse_node : graph.nodes_of<Synapses>()) {
    const Eigen::ArrayXf& bias = std::get<Synapses>(graph.nodes[synapse_node].function).bias;
    const GraphNode& neurons = graph.nodes[neuron_nodes[index]];
    const ChipLayer& held = chip.layers[index];
    const NeuronStep step = discretise(neurons, settings);
    const double largest_uA = held.adc_range_uA * parts_of(held.tiles.inputs, kTileSize);
    const LayerUnits units =
        units_of(step, (largest_uA / uA_per_drive(held)) + bias.abs().maxCoeff(), formats);
    const double membrane_step = std::ldexp(units.membrane, -formats.current_frac_bits);

    ProgramLayer layer = converted_layer(
        held, {.input_channels = held.tiles.inputs, .columns = held.tiles.outputs}, converters,
        units.largest_gain / uA_per_drive(held) / membrane_step, formats.coefficient_bits, index);
    layer.leaky = constants_of(step, bias, units, formats, neurons.title());
    layer.membrane_step = membrane_step;
    if (index++ > 0) {
      program.layers.back().dac_scale =
          make_scale(held.row_mV_per_input / layer.dac_step_mV, formats.coefficient_bits, index - 1,
                     "lower converters.dac_bits");
    }
    program.layers.push_back(std::move(layer));
  }
  return program;
}

double uA_per_drive(const ChipLayer& layer) {
  return layer.tiles.uS_per_weight * layer.row_mV_per_input * 1e-3;
}

double output_step(const Program& program) {
  const Formats& formats = program.formats;
  return std::ldexp(program.layers.back().membrane_step, formats.current_bits() - formats.v_bits());
}

Eigen::MatrixXf decode_response(const Graph& graph, const Program& program,
                                const Eigen::MatrixXf& words) {
  const auto& model =
      std::get<NeuronModel>(graph.nodes[graph.nodes_of<NeuronModel>().back()].function);
  if (model.spikes()) return words;
  // The top bits round down, so they stand for the middle of their step.
  return (((words.cast<double>().array() + 0.5) * output_step(program)) + model.v_leak[0])
      .cast<float>();
}

}  // namespace neuristor
