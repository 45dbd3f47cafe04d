#include "model/frontend/nir/nir_export.h"

#include "model/backend/sequence/layer_constants.h"
#include "model/frontend/nir/nir_fields.h"
#include "model/frontend/nir/nir_file.h"
#include "model/neuron/lif.h"
#include "model/neuron/spike.h"

namespace neuristor {
namespace {

struct NewNode {
  std::string type;
  Hdf5Datasets fields{};
};

class Chain {
 public:
  void add(const std::string& name, NewNode node) {
    if (!last_.empty()) edges_.push_back({last_, name});
    last_ = name;
    node.fields["type"] = Hdf5Dataset::of_text(node.type);
    tree_["/node/nodes/" + name] = std::move(node.fields);
  }

  // From the last node, through this one and back.
  void add_loop(const std::string& name, NewNode node) {
    const std::string owner = last_;
    add(name, std::move(node));
    edges_.push_back({name, last_ = owner});
  }

  void add_neurons(const std::string& name, const char* type, const Shape& shape,
                   const std::map<std::string, double>& constants) {
    NewNode node{type};
    for (const auto& [field, value] : constants) {
      node.fields[field] = {shape, std::vector(size_of(shape, name), value)};
    }
    add(name, std::move(node));
  }

  [[nodiscard]] Hdf5Tree finish() && {
    tree_["/node"] = {{"type", Hdf5Dataset::of_text("NIRGraph")}, {"edges", edges_dataset(edges_)}};
    return std::move(tree_);
  }

 private:
  Hdf5Tree tree_{{"/node/nodes", {}}};
  std::vector<NirEdge> edges_;
  std::string last_;
};

Hdf5Dataset both(int value) { return Hdf5Dataset::of_integers({value, value}); }
Hdf5Dataset one(double value) { return {.numbers = {value}, .type = Hdf5Dataset::Type::kInteger}; }

void check_expressible(const NetworkConfig& circuit) {
  for (int layer = 0; const LayerShape& shape : circuit.layer_shapes()) {
    const std::string& model = circuit.model_of(layer++);
    if (model != "lif") {
      throw Error("NIR cannot express the {} neuron; it has lif, so use --to npz for this network",
                  model == "mif" ? "MIF" : model);
    }
    if (shape.pool > 1 && shape.pooling == Pooling::kMax) {
      throw Error("NIR cannot express max pooling; train with network.pooling=average");
    }
  }
  for (const Parameter& parameter : {kLifLeak, kLifFloor}) {
    if (circuit.neuron_parameters[parameter] == parameter.default_value) continue;
    throw Error("NIR's LIF neuron cannot express {}", parameter.key);
  }
}

NewNode synapse_node(const Eigen::MatrixXf& weights, const LayerShape& shape) {
  const Eigen::MatrixXf by_rows = weights.transpose();
  Hdf5Dataset weight{{shape.columns, shape.rows()},
                     {by_rows.data(), by_rows.data() + by_rows.size()},
                     {},
                     Hdf5Dataset::Type::kFloat32};
  if (shape.is_dense()) return {"Linear", {{"weight", weight}}};
  weight.shape = {shape.columns, shape.input_channels, shape.kernel, shape.kernel};
  return {"Conv2d",
          {{"weight", weight},
           {"bias", {{shape.columns}, std::vector(shape.columns, 0.0), {}, weight.type}},
           {"input_shape", both(shape.input_side)},
           {"stride", both(shape.stride)},
           {"padding", both(shape.kernel / 2)},
           {"dilation", both(1)},
           {"groups", one(1)}}};
}

void add_lif(Chain& chain, const NetworkConfig& circuit, int layer, const Shape& flowing) {
  const double step_s = circuit.step_us * 1e-6;
  if (layer == 0) {
    const AlphaStep alpha = circuit.synapse_step();
    for (const auto& [part, gain] : {std::pair{"alpha_rise", 1.0}, {"alpha_current", alpha.gain}}) {
      chain.add_neurons(part, "LI", flowing,
                        {{"tau", step_s / alpha.leak}, {"r", gain / alpha.leak}, {"v_leak", 0}});
    }
  }
  const LifStep step(circuit.neuron_parameters, circuit.step_us);
  const double uA_per_input = circuit.uA_per_unit(layer) * (layer == 0 ? 1 : kSpike_mV);
  chain.add_neurons(fmt::format("lif{}", layer), "LIF", flowing,
                    {{"tau", step_s / step.lost},
                     {"r", step.mV_per_uA * uA_per_input / step.lost},
                     {"v_leak", 0},
                     {"v_threshold", circuit.neuron_parameters[kLifThreshold]},
                     {"v_reset", 0}});
}

// Of a sequence network, from its weights to its neurons.
void add_current_based(Chain& chain, const Network& network, int layer, const Shape& flowing) {
  const NetworkConfig& circuit = network.circuit;
  const LayerShape shape = circuit.layer_shapes()[layer];
  const std::span digital = std::span(network.weights).subspan(circuit.layer_count());
  const LayerConstants constants = layer_constants(circuit, digital, layer);
  const auto each = [&](const Eigen::ArrayXd& values) {
    return Hdf5Dataset{flowing, {values.begin(), values.end()}};
  };
  const auto all = [&](double value) {
    return each(Eigen::ArrayXd::Constant(shape.neurons(), value));
  };

  NewNode synapses = synapse_node(network.weights[layer].leftCols(shape.rows()), shape);
  if (circuit.sequence.biases) {
    if (!shape.is_dense())
      throw Error("NIR's convolution has no bias for each neuron; train with network.biases=false");
    synapses.type = "Affine";
    synapses.fields["bias"] = each(digital[layer].cast<double>());
  }
  chain.add(fmt::format("weights{}", layer), std::move(synapses));

  const double step_s = circuit.step_us * 1e-6;
  NewNode neurons{constants.spikes ? "CubaLIF" : "CubaLI",
                  {{"tau_syn", each(step_s / constants.rise_leak.cast<double>())},
                   {"tau_mem", each(step_s / constants.current_leak.cast<double>())},
                   {"w_in", all(constants.gain_uA)},
                   {"r", all(constants.resistance_kohm)},
                   {"v_leak", all(0)}}};
  if (constants.spikes)
    neurons.fields.insert({{"v_threshold", all(constants.threshold_mV)}, {"v_reset", all(0)}});
  chain.add(fmt::format("lif{}", layer), std::move(neurons));
  if (!circuit.is_recurrent(layer)) return;
  if (!constants.spikes)
    throw Error(
        "NIR cannot express the clamp on a recurrent last layer; end network.recurrent with false");
  chain.add_loop(fmt::format("recurrent{}", layer),
                 synapse_node(network.weights[layer].rightCols(shape.columns),
                              {.input_channels = shape.columns, .columns = shape.columns}));
}

// Each constant is the one with which a step of Euler's equals the circuit's exact step.
void add_layer(Chain& chain, const Network& network, int layer, Shape& flowing) {
  const NetworkConfig& circuit = network.circuit;
  const LayerShape shape = circuit.layer_shapes()[layer];
  const auto name = [&](const char* part) { return fmt::format("{}{}", part, layer); };

  if (shape.is_dense() && flowing.size() > 1) {
    chain.add(name("flatten"), {"Flatten",
                                {{"input_type", Hdf5Dataset::of_integers(flowing)},
                                 {"start_dim", one(0)},
                                 {"end_dim", one(-1)}}});
  }
  flowing =
      shape.is_dense() ? Shape{shape.columns} : Shape{shape.columns, shape.side(), shape.side()};
  if (circuit.is_sequence_network()) {
    add_current_based(chain, network, layer, flowing);
  } else {
    chain.add(name("weights"), synapse_node(network.weights[layer], shape));
    add_lif(chain, circuit, layer, flowing);
  }
  if (shape.pool == 1) return;
  chain.add(
      name("pool"),
      {"AvgPool2d",
       {{"kernel_size", both(shape.pool)}, {"stride", both(shape.pool)}, {"padding", both(0)}}});
  flowing[1] = flowing[2] = shape.side() / shape.pool;
}

}  // namespace

Hdf5Tree network_to_nir(const Network& network) {
  check_expressible(network.circuit);
  const LayerShape first = network.circuit.layer_shapes().front();
  Shape flowing{first.input_channels, first.input_side, first.input_side};
  if (first.is_dense()) flowing = {first.inputs()};
  Chain chain;
  chain.add("input", {"Input", {{"shape", Hdf5Dataset::of_integers(flowing)}}});
  for (int layer = 0; layer < network.circuit.layer_count(); ++layer) {
    add_layer(chain, network, layer, flowing);
  }
  chain.add("output", {"Output", {{"shape", Hdf5Dataset::of_integers(flowing)}}});
  return std::move(chain).finish();
}

}  // namespace neuristor
