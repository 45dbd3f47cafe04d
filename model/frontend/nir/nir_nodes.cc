#include "model/frontend/nir/nir_nodes.h"

#include <fmt/ranges.h>

namespace neuristor {
namespace {

using Pair = std::array<int, 2>;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

struct Sliding {
  Pair input, kernel, stride, padding;
  Pair dilation{1, 1};
  bool keeps_size = false;

  [[nodiscard]] int places(int axis) const {
    if (keeps_size) return input[axis];
    const std::int64_t span = (std::int64_t{dilation[axis]} * (kernel[axis] - 1)) + 1;
    const std::int64_t room = input[axis] + (2 * padding[axis]) - span;
    return room < 0 ? 0 : static_cast<int>(room / stride[axis]) + 1;
  }

  // The place in the input, or -1 in the padding.
  [[nodiscard]] int reach(int axis, std::int64_t place, std::int64_t tap) const {
    const std::int64_t at = (place * stride[axis]) - padding[axis] + (tap * dilation[axis]);
    return at >= 0 && at < input[axis] ? static_cast<int>(at) : -1;
  }
};

Windows windows_of(const Sliding& sliding, int channels, const std::string& place) {
  constexpr double kMostTaps = 5e7;
  const int across = sliding.places(1);
  const int area = size_of({sliding.kernel[0], sliding.kernel[1]}, place + "'s kernel");
  Windows windows{.positions = size_of({sliding.places(0), across}, place + "'s output"),
                  .rows = size_of({channels, area}, place + "'s kernel"),
                  .inputs = {channels, sliding.input[0], sliding.input[1]}};
  if (1.0 * windows.positions * windows.rows > kMostTaps) {
    throw Error("{} has more than {:.0f} rows times positions", place, kMostTaps);
  }
  for (int position = 0; position < windows.positions; ++position) {
    for (int row = 0; row < windows.rows; ++row) {
      const int y = sliding.reach(0, position / across, row % area / sliding.kernel[1]);
      const int x = sliding.reach(1, position % across, row % sliding.kernel[1]);
      const int line = (row / area * sliding.input[0]) + y;
      windows.taps.push_back(y < 0 || x < 0 ? Windows::kPadding : (line * sliding.input[1]) + x);
    }
  }
  return windows;
}

Eigen::ArrayXf bias_of(NirFields& fields, int columns) {
  if (fields.type() == "Linear") return Eigen::ArrayXf::Zero(columns);
  return fields.each("bias", {columns}, 0).cast<float>();
}

BuiltNode dense_node(NirFields& fields, const Shape& input, Weights& weights) {
  const Hdf5Dataset& weight = fields.numbers("weight");
  const int inputs = size_of(input, fields.place());
  const int outputs = weight.shape.size() < 2 ? 0 : weight.shape.end()[-2];
  if (outputs == 0 || weight.shape.back() != inputs ||
      std::ssize(weight.numbers) != std::int64_t{outputs} * inputs) {
    throw Error("{} gets {} values, but its weight has the shape {}{}", fields.place(), inputs,
                weight.shape,
                outputs == inputs && weight.shape.size() == 2
                    ? ", which looks transposed; write it as outputs by inputs"
                    : "");
  }
  weights.emplace_back(RowMajor::Map(weight.numbers.data(), outputs, inputs).cast<float>());
  return {Synapses{static_cast<int>(weights.size()) - 1, {}, bias_of(fields, outputs)}, {outputs}};
}

Sliding convolution_sliding(NirFields& fields, Pair input, Pair kernel, bool is_line) {
  Sliding sliding{input,
                  kernel,
                  fields.pair("stride", 1, 1, is_line),
                  {},
                  fields.pair("dilation", 1, 1, is_line)};
  const std::string padding = fields.text("padding");
  if (padding.empty()) {
    sliding.padding = fields.pair("padding", 0, 0, is_line);
  } else if (padding == "same" && sliding.stride == Pair{1, 1}) {
    sliding.keeps_size = true;
    for (const int axis : {0, 1}) {
      sliding.padding[axis] = size_of({sliding.dilation[axis], kernel[axis]}, fields.place());
      sliding.padding[axis] = (sliding.padding[axis] - sliding.dilation[axis]) / 2;
    }
  } else if (padding != "valid") {
    throw Error("{} has the padding {}, expected numbers, valid, or same with a stride of 1",
                fields.place(), padding);
  }
  return sliding;
}

// Groups become blocks on the diagonal of one matrix.
BuiltNode convolution_node(NirFields& fields, const Shape& given, Weights& weights) {
  const bool is_line = fields.type() == "Conv1d";
  const std::size_t axes = is_line ? 2 : 3;
  const int groups = fields.integer("groups", 1, 1);
  const Hdf5Dataset& weight = fields.numbers("weight");
  if (weight.shape.size() != axes + 1 || weight.shape[0] % groups != 0) {
    throw Error("{} has {} groups and a weight of the shape {}", fields.place(), groups,
                weight.shape);
  }
  const int columns = weight.shape[0];
  const int channels = size_of({weight.shape[1], groups}, fields.place());
  Shape input = given;
  if (input.size() != axes && fields.has("input_shape")) {
    input = fields.integers("input_shape", 1);
    input.insert(input.begin(), channels);
  }
  if (input.size() != axes || input[0] != channels ||
      size_of(input, fields.place()) != size_of(given, fields.place())) {
    const bool is_swapped = given.size() == axes && given[0] == columns;
    throw Error(
        "{} gets the shape {}, but needs {} axes, with {} channels first{}", fields.place(), given,
        axes, channels,
        is_swapped ? "; its weight looks transposed, so put its output channels first" : "");
  }

  const Sliding sliding =
      convolution_sliding(fields, {is_line ? 1 : input[1], input.back()},
                          {is_line ? 1 : weight.shape[2], weight.shape.back()}, is_line);
  Windows windows = windows_of(sliding, channels, fields.place());
  constexpr double kMostWeights = 5e7;
  if (1.0 * columns * windows.rows > kMostWeights) {
    throw Error("{} has more than {:.0f} weights", fields.place(), kMostWeights);
  }
  const Eigen::Index height = columns / groups;
  const Eigen::Index width = windows.rows / groups;
  Eigen::MatrixXf& matrix = weights.emplace_back(Eigen::MatrixXf::Zero(columns, windows.rows));
  for (Eigen::Index group = 0; group < groups; ++group) {
    matrix.block(group * height, group * width, height, width) =
        RowMajor::Map(&weight.numbers[group * height * width], height, width).cast<float>();
  }

  Hdf5Dataset input_shape = Hdf5Dataset::of_integers({input.begin() + 1, input.end()});
  if (is_line) input_shape.shape = {};
  fields.set("input_shape", input_shape);
  Shape output{columns, sliding.places(0), sliding.places(1)};
  if (is_line) output.erase(output.begin() + 1);
  return {
      Synapses{static_cast<int>(weights.size()) - 1, std::move(windows), bias_of(fields, columns)},
      output};
}

BuiltNode pool_node(NirFields& fields, const Shape& input) {
  if (input.size() != 3) {
    throw Error("{} gets the shape {}, expected channels, height and width", fields.place(), input);
  }
  static_cast<void>(fields.numbers("kernel_size"));
  const Pair kernel = fields.pair("kernel_size", 1, 1, false);
  if (!fields.has("stride")) fields.set("stride", fields.numbers("kernel_size"));
  const Sliding sliding{{input[1], input[2]},
                        kernel,
                        fields.pair("stride", 1, 1, false),
                        fields.pair("padding", 0, 0, false)};
  Pool pool{windows_of(sliding, 1, fields.place()), input[0]};
  if (fields.type() == "AvgPool2d") pool.weight = 1 / static_cast<float>(pool.windows.rows);
  pool.windows.inputs.channels = input[0];
  if (const int side = kernel[0]; kernel[1] == side && sliding.stride == kernel &&
                                  sliding.padding == Pair{} && input[1] % side == 0 &&
                                  input[2] % side == 0) {
    pool.square = side;
  }
  return {std::move(pool), {input[0], sliding.places(0), sliding.places(1)}};
}

BuiltNode flatten_node(NirFields& fields, const Shape& input) {
  const auto axes = static_cast<int>(input.size());
  const auto axis = [&](const char* name, int usual) {
    const int index = fields.integer(name, -axes, usual);
    return std::min(index < 0 ? index + axes : index, axes - 1);
  };
  const int first = axis("start_dim", 1);
  const int end = std::max(first, axis("end_dim", -1)) + 1;
  fields.set("input_type", Hdf5Dataset::of_integers(input));
  Shape output = input;
  output[first] = size_of({input.begin() + first, input.begin() + end}, fields.place());
  output.erase(output.begin() + first + 1, output.begin() + end);
  return {Wire{}, output};
}

// A gain acts as gain / tau, so it may be infinite only where tau is.
Eigen::ArrayXd gain_beside(const Eigen::ArrayXd& tau_s, NirFields& fields, const std::string& name,
                           const Shape& shape, std::optional<double> usual = std::nullopt) {
  Eigen::ArrayXd gain = fields.each_unbounded(name, shape, usual);
  if ((gain.isInf() && tau_s.isFinite()).any()) {
    throw Error("{} has inf in {}, which has a meaning only where its time constant is inf too",
                fields.place(), name);
  }
  return gain;
}

NeuronModel neuron_node(NirFields& fields, const Shape& shape) {
  const std::string type = fields.type();
  const bool has_synapse = type.starts_with("Cuba");
  NeuronModel model;
  if (has_synapse) {
    model.tau_syn_s = fields.each_time("tau_syn", shape);
    model.w_in = gain_beside(model.tau_syn_s, fields, "w_in", shape, 1);
  }
  if (type.find('L') != std::string::npos) {
    model.tau_mem_s = fields.each_time(has_synapse ? "tau_mem" : "tau", shape);
    model.v_leak = fields.each("v_leak", shape, 0);
  }
  model.r =
      model.leaks() ? gain_beside(model.tau_mem_s, fields, "r", shape) : fields.each("r", shape);
  if (type.ends_with('F')) {
    model.v_threshold = fields.each_unbounded("v_threshold", shape);
    model.v_reset = fields.each("v_reset", shape, 0);
  }
  return model;
}

}  // namespace

std::optional<Shape> stated_input(NirFields& fields) {
  if (fields.has("weight")) {
    const Shape& weight = fields.numbers("weight").shape;
    if (!fields.type().starts_with("Conv"))
      return weight.empty() ? std::nullopt : std::optional(Shape{weight.back()});
    if (weight.size() < 2 || !fields.has("input_shape")) return std::nullopt;
    Shape input = fields.integers("input_shape", 1);
    input.insert(input.begin(),
                 size_of({weight[1], fields.integer("groups", 1, 1)}, fields.place()));
    return input;
  }
  for (const char* name : {"r", "scale", "threshold", "delay"}) {
    if (!fields.has(name)) continue;
    const Shape& shape = fields.numbers(name).shape;
    return shape.empty() ? Shape{1} : shape;
  }
  return std::nullopt;
}

BuiltNode build_node(NirFields& fields, const Shape& input, Weights& weights) {
  const std::string type = fields.type();
  const auto is_any = [&](std::initializer_list<std::string_view> types) {
    return std::ranges::count(types, type) > 0;
  };
  if (is_any({"Input", "Output"})) {
    fields.set("shape", Hdf5Dataset::of_integers(input));
    return {Wire{}, input};
  }
  if (is_any({"Linear", "Affine"})) return dense_node(fields, input, weights);
  if (is_any({"Conv1d", "Conv2d"})) return convolution_node(fields, input, weights);
  if (is_any({"SumPool2d", "AvgPool2d"})) return pool_node(fields, input);
  if (is_any({"I", "IF", "LI", "LIF", "CubaLI", "CubaLIF"}))
    return {neuron_node(fields, input), input};
  if (type == "Flatten") return flatten_node(fields, input);
  if (type == "Scale") return {Gain{fields.each("scale", input).cast<float>()}, input};
  if (type == "Threshold")
    return {Comparator{fields.each_unbounded("threshold", input).cast<float>()}, input};
  if (type != "Delay") throw Error("{} is not a type of node that Neuristor knows", fields.place());
  const Eigen::ArrayXd delay_s = fields.each("delay", input);
  if (delay_s.minCoeff() < 0) throw Error("{} has a negative delay", fields.place());
  return {Delay{delay_s}, input};
}

}  // namespace neuristor
