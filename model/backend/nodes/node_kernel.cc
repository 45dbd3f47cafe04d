#include "model/backend/nodes/node_kernel.h"

#include <algorithm>

#include "model/backend/nodes/leaky_calibration.h"
#include "model/backend/nodes/node_simulator.h"

namespace neuristor {
namespace {

class NodeKernel final : public Kernel {
 public:
  NodeKernel(NodeGraph graph, const GraphSettings& settings, std::vector<int> layers)
      : graph_(std::move(graph)), settings_(settings), layers_(std::move(layers)) {}

  [[nodiscard]] EngineFactory engines(const Weights& weights,
                                      const MappedNetwork* chip) const override {
    const auto held = std::make_shared<const HeldWeights>(chip == nullptr ? HeldWeights{weights}
                                                                          : chip->held_weights());
    return {[this, held] {
      return std::make_unique<NodeSimulator>(graph_, settings_, *held, layers_);
    }};
  }

 private:
  NodeGraph graph_;
  GraphSettings settings_;
  std::vector<int> layers_;
};

class LoweredKernel final : public Kernel {
 public:
  LoweredKernel(std::shared_ptr<const Kernel> nodes, Weights node_weights, LeakyNetwork network,
                const GraphSettings& settings)
      : nodes_(std::move(nodes)),
        node_weights_(std::move(node_weights)),
        network_(std::move(network)) {
    if (settings.input_range != GraphSettings{}.input_range)
      stated_input_range_ = settings.input_range;
  }

  [[nodiscard]] EngineFactory engines(const Weights& /*weights*/,
                                      const MappedNetwork* chip) const override {
    if (chip == nullptr) return nodes_->engines(node_weights_, nullptr);
    const auto held = std::make_shared<const HeldWeights>(chip->held_weights());
    return {[this, held] { return std::make_unique<LeakySimulator>(network_, *held); }};
  }

  void calibrate(MappedNetwork& chip, const Dataset& samples, int threads) const override {
    calibrate_ranges(network_, chip, samples, stated_input_range_, threads);
  }

 private:
  std::shared_ptr<const Kernel> nodes_;
  Weights node_weights_;
  LeakyNetwork network_;
  std::optional<double> stated_input_range_;
};

// The most that a node gives for inputs up to `input`.
struct OutputBound {
  const Weights& weights;
  double input;

  double operator()(const Wire& /*wire*/) const { return input; }
  double operator()(const Delay& /*delay*/) const { return input; }
  double operator()(const Comparator& /*comparator*/) const { return 1; }
  double operator()(const Gain& gain) const { return input * gain.factor.abs().maxCoeff(); }
  double operator()(const Pool& pool) const { return input * pool.weight * pool.windows.rows; }
  double operator()(const Synapses& synapses) const {
    return (input * weights[synapses.matrix].cwiseAbs().rowwise().sum().maxCoeff()) +
           synapses.bias.abs().maxCoeff();
  }
  double operator()(const NeuronModel& model) const {
    const auto largest = [](const Eigen::ArrayXd& values, double absent) {
      return values.size() > 0 ? values.isInf().select(1, values.abs()).maxCoeff() : absent;
    };
    if (model.spikes()) return 1;
    return (input * largest(model.r, 1) * largest(model.w_in, 1)) + largest(model.v_leak, 0);
  }
};

}  // namespace

std::shared_ptr<const Kernel> node_kernel(NodeGraph graph, const GraphSettings& settings,
                                          std::vector<int> layers) {
  return std::make_shared<NodeKernel>(std::move(graph), settings, std::move(layers));
}

std::shared_ptr<const Kernel> lowered_kernel(std::shared_ptr<const Kernel> nodes,
                                             Weights node_weights, LeakyNetwork network,
                                             const GraphSettings& settings) {
  return std::make_shared<LoweredKernel>(std::move(nodes), std::move(node_weights),
                                         std::move(network), settings);
}

Bounds bounds_of(const NodeGraph& graph, const Weights& weights, double input_range) {
  std::vector<double> of_matrices;
  std::vector<double> of_outputs(graph.nodes.size(), 1);  // What comes round a cycle is a spike.
  for (int index = 0; const GraphNode& node : graph.nodes) {
    double input = node.sources.empty() ? input_range : 0;
    for (const int source : node.sources) input += of_outputs[source];
    input = std::clamp(input, 1e-12, 1e12);
    of_outputs[index++] = std::visit(OutputBound{weights, input}, node.function);
    if (std::holds_alternative<Synapses>(node.function)) of_matrices.push_back(input);
  }
  return {of_matrices, of_outputs};
}

}  // namespace neuristor
