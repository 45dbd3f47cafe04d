#include "model/backend/fixed/leaky_datapath.h"

#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/backend/fixed/quantisers.h"

namespace neuristor {
namespace {

// A current is kept as what it adds to the membrane, in the neuron with the largest gain, over that
// neuron's gain register.
struct LayerUnits {
  double largest_gain;
  double membrane;  // What 1 stands for in the format of a current.
};

// Slow filters add up many small inputs, which would round to nothing. A lower gain makes those
// larger, as far as its own precision and the range of the current allow.
double gain_after_filters(const LayerStep& step, const WordLengths& formats) {
  constexpr double kLargestCurrent = 8;  // That holds a membrane at its threshold.
  const double wanted = std::max({(step.rise_leak * step.current_leak).maxCoeff(),
                                  step.leak.maxCoeff() / kLargestCurrent,
                                  std::ldexp(1, -formats.coefficient_bits / 2)});
  return std::exp2(std::ceil(std::log2(wanted)));
}

// That is the largest finite threshold or, with none, what leaves room for the most that the tiles
// can give.
LayerUnits units_of(const LayerStep& step, bool has_filters, double largest_drive,
                    const WordLengths& formats) {
  const Eigen::ArrayXd gain = step.gain * step.input_gain;
  const bool spikes = step.threshold.isFinite().any();
  const double highest_fraction =
      std::min(1 - std::ldexp(1, -formats.coefficient_bits),
               has_filters && spikes ? gain_after_filters(step, formats) : 1);
  const double largest_gain = gain.maxCoeff() > 0 ? gain.maxCoeff() / highest_fraction : 1;
  const double unit =
      spikes ? step.threshold.isFinite().select(step.threshold - step.rest, 0).abs().maxCoeff()
             : std::ldexp(largest_gain * largest_drive /
                              (step.rise_leak * step.current_leak * step.leak).minCoeff(),
                          1 - formats.current_int_bits);
  return {largest_gain, unit > 0 && std::isfinite(unit) ? unit : 1};
}

std::vector<LeakyConstants> constants_of(const LayerStep& step, const Eigen::ArrayXf& bias,
                                         const LayerUnits& units, const WordLengths& formats,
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
    if (const double leak = step.rise_leak[index]; leak < 1) {
      neuron.rise_kept = power_of_2(formats.coefficient_bits) - fraction(leak, "a rise's decay");
    }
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

CoreProgram quantise(const NodeGraph& graph, const GraphSettings& settings, int steps, const MappedNetwork& chip,
                 const WordLengths& formats, const ConverterSettings& converters, double spike_size) {
  const auto [layers, obstacle] = core_chain(graph);
  if (!obstacle.empty()) {
    throw Error(
        "the core runs only chains of dense layers, and {}; use the float or crossbar "
        "level",
        obstacle);
  }
  CoreProgram program{.formats = formats,
                  .dac_bits = converters.dac_bits,
                  .adc_bits = converters.adc_bits,
                  .steps = steps,
                  .inject_every_steps = 1,
                  .neuron = {},
                  .layers = {},
                  .input_range = settings.input_range * converters.dac_range,
                  .noise = chip.noise,
                  .has_frames = true};
  for (int index = 0; const ChainLayer& nodes : layers) {
    const Eigen::ArrayXf& bias = std::get<Synapses>(graph.nodes[nodes.weights].function).bias;
    const MappedLayer& held = chip.layers[index];
    const double input_size = index == 0 ? 1 : spike_size;
    const double drive_uA = uA_per_drive(held) * input_size;
    const LayerStep step = discretise(graph, nodes, settings);
    const double largest_uA = held.adc_range_uA * parts_of(held.tiles.inputs, kTileSize);
    const LayerUnits units = units_of(step, !nodes.filters.empty(),
                                      (largest_uA / drive_uA) + bias.abs().maxCoeff(), formats);
    const double membrane_step = std::ldexp(units.membrane, -formats.current_frac_bits);

    // A DAC must span a spike, even if calibration met none.
    const double spike_mV = held.row_mV_per_input * input_size;
    ConverterSettings spanning = converters;
    if (index > 0) spanning.dac_range *= std::max(1.0, spike_mV / held.dac_range_mV);
    ProgramLayer layer = converted_layer(
        held, {.input_channels = held.tiles.inputs, .columns = held.tiles.outputs}, spanning,
        units.largest_gain / drive_uA / membrane_step, formats.coefficient_bits, index);
    layer.leaky = constants_of(step, bias, units, formats, graph.nodes[nodes.neurons].title());
    layer.membrane_step = membrane_step;
    layer.membrane_rest = step.rest;
    if (index++ > 0) {
      program.layers.back().dac_scale =
          make_scale(spike_mV / layer.dac_step_mV, formats.coefficient_bits, index - 1,
                     "lower converters.dac_bits");
    }
    program.layers.push_back(std::move(layer));
  }
  return program;
}

double uA_per_drive(const MappedLayer& layer) {
  return layer.tiles.uS_per_weight * layer.row_mV_per_input * 1e-3;
}

double output_step(const CoreProgram& program) {
  const WordLengths& formats = program.formats;
  return std::ldexp(program.layers.back().membrane_step, formats.current_bits() - formats.v_bits());
}

Eigen::MatrixXf decode_response(const NodeGraph& graph, const CoreProgram& program,
                                const Eigen::MatrixXf& words) {
  const auto& model =
      std::get<NeuronModel>(graph.nodes[graph.nodes_of<NeuronModel>().back()].function);
  if (model.spikes()) return words;
  // The top bits round down, so they stand for the middle of their step.
  return (((words.cast<double>().array() + 0.5) * output_step(program)) + model.v_leak[0])
      .cast<float>();
}

}  // namespace neuristor
