#include "model/frontend/nir/core_layers.h"

#include <fmt/format.h>

#include <optional>
#include <utility>

namespace neuristor {
namespace {

bool has_synapse(const NeuronModel& model) { return model.tau_syn_s.size() > 0; }

const NeuronModel& model_at(const NodeGraph& graph, int node) {
  return std::get<NeuronModel>(graph.nodes[node].function);
}

bool feeds_neurons(const NodeGraph& graph, int node) {
  for (const GraphNode& next : std::span(graph.nodes).subspan(node + 1)) {
    if (std::holds_alternative<Wire>(next.function)) continue;
    return std::holds_alternative<NeuronModel>(next.function);
  }
  return false;
}

std::string_view neuron_obstacle(const NeuronModel& model, bool is_filter, bool is_last) {
  if ((model.r < 0).any() || (model.w_in < 0).any()) return "has a negative gain";
  if (model.spikes()) return "";
  if (!is_filter && !is_last) return "does not spike, and only the last layer may be so";
  if (!model.leaks() || model.tau_mem_s.isInf().any() || model.tau_syn_s.isInf().any()) {
    return "has no leak, so its output has no bound";
  }
  if (is_filter) return (model.v_leak != 0).any() ? "is a synapse whose v_leak is not 0" : "";
  return (model.v_leak != model.v_leak[0]).any() ? "has a v_leak for each output" : "";
}

class ChainFinder {
 public:
  explicit ChainFinder(const NodeGraph& graph) : graph_(graph) {}

  CoreChain find() && {
    constexpr std::size_t kMostLayers = 64;
    for (int index = 1; index < std::ssize(graph_.nodes); ++index) {
      if (const std::string_view cause = add(index); !cause.empty()) {
        return {.obstacle = fmt::format("{} {}", graph_.nodes[index].title(), cause)};
      }
    }
    if (open_ || layers_.empty() || graph_.output < layers_.back().neurons) {
      return {.obstacle = "the graph does not end with neurons"};
    }
    if (layers_.size() > kMostLayers) {
      return {.obstacle = fmt::format("the graph has over {} layers", kMostLayers)};
    }
    return {.layers = std::move(layers_)};
  }

 private:
  // Each gives what keeps the node out of the core, if anything does.
  std::string_view add(int index) {
    const GraphNode& node = graph_.nodes[index];
    if (node.sources != std::vector{index - 1}) return "is part of a cycle or a branch";
    if (std::holds_alternative<Wire>(node.function)) return "";
    if (std::holds_alternative<NeuronModel>(node.function)) return add_neurons(index);
    const auto* synapses = std::get_if<Synapses>(&node.function);
    if (synapses == nullptr || !synapses->is_dense()) return "is neither dense weights nor neurons";
    if (open_) return "follows other weights";
    open_ = {.weights = index};
    synaptic_states_ = 0;
    return "";
  }

  std::string_view add_neurons(int index) {
    constexpr int kMostSynapticStates = 2;
    if (!open_) return "has no weights of its own";
    const NeuronModel& model = model_at(graph_, index);
    const bool is_filter = !model.spikes() && feeds_neurons(graph_, index);
    synaptic_states_ += (is_filter ? 1 : 0) + (has_synapse(model) ? 1 : 0);
    if (synaptic_states_ > kMostSynapticStates) return "needs a third synaptic state";
    if (is_filter) {
      open_->filters.push_back(index);
    } else {
      open_->neurons = index;
      layers_.push_back(*std::exchange(open_, std::nullopt));
    }
    return neuron_obstacle(model, is_filter, index == graph_.nodes_of<NeuronModel>().back());
  }

  const NodeGraph& graph_;
  std::vector<ChainLayer> layers_;
  std::optional<ChainLayer> open_;  // It has weights, and no neurons yet.
  int synaptic_states_ = 0;
};

}  // namespace

CoreChain core_chain(const NodeGraph& graph) { return ChainFinder(graph).find(); }

// The filters are linear, so their gains can all be applied first.
LeakyStep discretise(const NodeGraph& graph, const ChainLayer& layer,
                     const GraphSettings& settings) {
  LeakyStep fused = discretise(graph.nodes[layer.neurons], settings);
  std::vector<Eigen::ArrayXd> leaks;
  for (const int node : layer.filters) {
    const LeakyStep filter = discretise(graph.nodes[node], settings);
    fused.input_gain *= filter.input_gain * filter.gain;
    if (has_synapse(model_at(graph, node))) leaks.push_back(filter.current_leak);
    leaks.push_back(filter.leak);
  }
  if (leaks.empty() || has_synapse(model_at(graph, layer.neurons))) {
    leaks.push_back(fused.current_leak);
  }
  fused.current_leak = leaks.back();
  if (leaks.size() > 1) fused.rise_leak = leaks.front();
  return fused;
}

}  // namespace neuristor
