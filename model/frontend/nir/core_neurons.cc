#include "model/frontend/nir/core_neurons.h"

#include <algorithm>
#include <bit>

#include "model/base/core_spec.h"

namespace neuristor {
namespace {

const NeuronModel* model_at(const NodeGraph& graph, int node) {
  return std::get_if<NeuronModel>(&graph.nodes[node].function);
}

int synaptic_states(const NeuronModel& model) { return model.tau_syn_s.size() > 0 ? 1 : 0; }

bool is_filter(const NeuronModel& model) {
  return !model.spikes() && model.leaks() && model.tau_mem_s.isFinite().all() &&
         model.tau_syn_s.isFinite().all() && (model.v_leak == 0).all();
}

class NeuronFinder {
 public:
  NeuronFinder(const NodeGraph& graph, const LinearSums& sums)
      : graph_(graph), sums_(sums), targets_(graph.nodes.size()) {
    for (int node = 0; const GraphNode& own : graph.nodes) {
      for (const int source : own.sources) targets_[source].push_back(node);
      ++node;
    }
  }

  [[nodiscard]] std::vector<NeuronNodes> find() const {
    std::vector<NeuronNodes> found;
    std::set<int> filters;
    for (int node = static_cast<int>(graph_.nodes.size()) - 1; node > 0; --node) {
      if (!has_state_or_threshold(graph_.nodes[node]) || filters.contains(node)) continue;
      found.insert(found.begin(), {node, filters_of(node), pool_of(node)});
      filters.insert(found.front().filters.begin(), found.front().filters.end());
    }
    return found;
  }

 private:
  // The earlier node that feeds this one and no other, or 0 if it has other sources.
  [[nodiscard]] int own_source(int node) const {
    const std::vector<int>& sources = graph_.nodes[node].sources;
    const bool is_own = sources.size() == 1 && sources[0] < node &&
                        !sums_.is_cut(sources[0], node) && targets_[sources[0]].size() == 1;
    return is_own ? sources[0] : 0;
  }

  [[nodiscard]] std::vector<int> filters_of(int node) const {
    constexpr int kMostSynapticStates = 2;
    std::vector<int> filters;
    if (model_at(graph_, node) == nullptr) return filters;
    int states = synaptic_states(*model_at(graph_, node));
    for (int source = own_source(node); source > 0; source = own_source(source)) {
      if (std::holds_alternative<Wire>(graph_.nodes[source].function)) continue;
      const NeuronModel* model = model_at(graph_, source);
      if (model == nullptr || !is_filter(*model)) break;
      states += 1 + synaptic_states(*model);
      if (states > kMostSynapticStates) break;
      filters.insert(filters.begin(), source);
    }
    return filters;
  }

  [[nodiscard]] int pool_of(int node) const {
    const NeuronModel* model = model_at(graph_, node);
    if ((model != nullptr && !model->spikes()) || targets_[node].size() != 1) return 0;
    const int next = targets_[node][0];
    const auto* pool = std::get_if<Pool>(&graph_.nodes[next].function);
    if (pool == nullptr || own_source(next) != node) return 0;
    const auto side = static_cast<unsigned>(pool->square);
    const bool fits =
        side > 1 && std::has_single_bit(side) && std::countr_zero(side) < 1 << spec::kPoolShiftBits;
    return fits ? next : 0;
  }

  const NodeGraph& graph_;
  const LinearSums& sums_;
  std::vector<std::vector<int>> targets_;
};

}  // namespace

bool has_state_or_threshold(const GraphNode& node) {
  return std::holds_alternative<NeuronModel>(node.function) ||
         std::holds_alternative<Comparator>(node.function);
}

std::vector<NeuronNodes> neurons_in(const NodeGraph& graph, const LinearSums& sums) {
  return NeuronFinder(graph, sums).find();
}

int origin_of(const NodeGraph& graph, const LinearSums& sums, int node) {
  for (;;) {
    const GraphNode& own = graph.nodes[node];
    const bool repeats = std::holds_alternative<Wire>(own.function) && own.sources.size() == 1 &&
                         !sums.is_cut(own.sources[0], node);
    if (!repeats) return node;
    node = own.sources[0];
  }
}

LeakyStep memoryless_step(int neurons, const Eigen::ArrayXd& threshold) {
  const Eigen::ArrayXd ones = Eigen::ArrayXd::Ones(neurons);
  return {ones, ones,     ones,      ones,
          ones, 0 * ones, threshold, Eigen::ArrayXd::Zero(threshold.size())};
}

// The filters are linear, so their gains can all be applied first.
LeakyStep discretise(const NodeGraph& graph, const NeuronNodes& neurons,
                     const GraphSettings& settings) {
  const GraphNode& own = graph.nodes[neurons.node];
  const NeuronModel* model = model_at(graph, neurons.node);
  if (model == nullptr) {
    const auto* comparator = std::get_if<Comparator>(&own.function);
    if (comparator == nullptr) return memoryless_step(own.outputs);
    return memoryless_step(own.outputs, comparator->threshold.cast<double>());
  }
  LeakyStep fused = discretise(own, settings);
  std::vector<Eigen::ArrayXd> leaks;
  for (const int node : neurons.filters) {
    const LeakyStep filter = discretise(graph.nodes[node], settings);
    fused.input_gain *= filter.input_gain * filter.gain;
    if (synaptic_states(*model_at(graph, node)) > 0) leaks.push_back(filter.current_leak);
    leaks.push_back(filter.leak);
  }
  if (leaks.empty() || synaptic_states(*model) > 0) leaks.push_back(fused.current_leak);
  fused.current_leak = leaks.back();
  if (leaks.size() > 1) fused.rise_leak = leaks.front();
  return fused;
}

}  // namespace neuristor
