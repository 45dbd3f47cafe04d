#include "model/frontend/nir/core_layers.h"

#include <algorithm>

#include "model/backend/nodes/node_kernel.h"
#include "model/base/error.h"
#include "model/frontend/nir/core_neurons.h"
#include "model/frontend/nir/kernel_form.h"

namespace neuristor {
namespace {

// A layer before its place among the others is known.
struct Draft {
  NeuronNodes neurons;
  LeakyLayer constants;
  LinearSum sum;
  LayerWiring wiring{};
  std::vector<Eigen::MatrixXf> weights{};  // For each term, if it is a convolution.

  // The node by which terms name its outputs.
  [[nodiscard]] int key() const { return neurons.pool > 0 ? neurons.pool : neurons.node; }
  // True if it takes that layer's outputs of the same step.
  [[nodiscard]] bool follows(const Draft& other) const {
    return sum.terms.contains({other.key(), 0});
  }
};

struct Obstacle : std::runtime_error {
  using runtime_error::runtime_error;
};

class Lowering {
 public:
  Lowering(const ImportedGraph& imported, const GraphSettings& settings)
      : imported_(imported),
        graph_(imported.graph),
        settings_(settings),
        edges_(imported, settings.dt_s, {}),
        bounds_(bounds_of(graph_, imported.weights, settings.input_range).of_outputs),
        neurons_(neurons_in(graph_, edges_)) {}

  // Each attempt that fails changes the populations for the next.
  CoreLayers run() && {
    for (;;) {
      try {
        draft_layers();
      } catch (const LinearLoop& loop) {
        neurons_.push_back({loop.node});
        continue;
      }
      if (find_kernels()) return assembled();
    }
  }

 private:
  void draft_layers() {
    constexpr std::size_t kMostLayers = 64;
    std::set<int> populations{0};
    for (const NeuronNodes& each : neurons_)
      populations.insert(each.pool > 0 ? each.pool : each.node);
    LinearSums sums(imported_, settings_.dt_s, populations);
    drafts_.clear();
    const auto add = [&](const NeuronNodes& each) {
      if (drafts_.size() == kMostLayers)
        throw Obstacle{fmt::format("the graph has over {} layers", kMostLayers)};
      const GraphNode& node = graph_.nodes[each.node];
      drafts_.push_back(
          {each,
           {node.title(), discretise(graph_, each, settings_), {}, !each.filters.empty()},
           has_state_or_threshold(node) ? sums.input_of(each.first()) : sums.output_of(each.node)});
    };
    std::ranges::for_each(neurons_, add);
    for (const int output : graph_.other_outputs) {
      if (draft_of(output) == drafts_.end()) add({output});
    }
    // The class needs a last layer. Spikes that cannot come last are repeated by one.
    const auto origin = draft_of(graph_.output);
    const bool repeats_spikes = origin != drafts_.end() && origin->constants.step.spikes();
    if (origin != drafts_.end() &&
        std::ranges::none_of(drafts_, [&](const Draft& other) { return other.follows(*origin); })) {
      std::rotate(origin, origin + 1, drafts_.end());
    } else {
      add({graph_.output});
      if (repeats_spikes) drafts_.back().constants.step = spike_repeaters(graph_.outputs());
    }
    take_constants();
    put_in_order();
  }

  [[nodiscard]] static LeakyStep spike_repeaters(int neurons) {
    return memoryless_step(neurons, Eigen::ArrayXd::Constant(neurons, 0.5));
  }

  [[nodiscard]] std::vector<Draft>::iterator draft_of(int output) {
    const int origin = origin_of(graph_, edges_, output);
    return std::ranges::find_if(drafts_, [&](const Draft& draft) {
      return draft.neurons.node == origin || draft.neurons.node == output;
    });
  }

  // A bias that begins after step 0 comes, with a delay, from a neuron that always spikes.
  void take_constants() {
    bool needs_source = false;
    for (Draft& draft : drafts_) {
      draft.constants.bias.setZero(draft.sum.size);
      for (const auto& [step, values] : draft.sum.constants) {
        if (step == 0) draft.constants.bias = values;
        if (step == 0 || values.isZero(0)) continue;
        draft.sum.terms[{kConstantNode, step}] = {
            std::make_shared<const LinearMap>(values.sparseView())};
        needs_source = true;
      }
    }
    if (!needs_source) return;
    drafts_.insert(drafts_.begin(),
                   {{kConstantNode},
                    {"the source of delayed biases", spike_repeaters(1), Eigen::ArrayXf::Ones(1)},
                    {1}});
  }

  void put_in_order() {
    for (auto first = drafts_.begin(); first != drafts_.end(); ++first) {
      const auto ready = std::find_if(first, drafts_.end(), [&](const Draft& draft) {
        return std::none_of(first, drafts_.end(),
                            [&](const Draft& other) { return draft.follows(other); });
      });
      if (ready == drafts_.end())
        throw Obstacle{fmt::format("{} is in a loop that takes no time", first->constants.title)};
      std::rotate(first, ready, ready + 1);
    }
  }

  [[nodiscard]] int population_of(int key) const {
    if (key == 0) return 0;
    return static_cast<int>(std::ranges::find(drafts_, key, &Draft::key) - drafts_.begin()) + 1;
  }

  [[nodiscard]] Grid grid_at(int key) const {
    return key == kConstantNode ? Grid{1} : graph_.nodes[key].grid;
  }

  // The core finds a class only in a layer with one position.
  bool convolve(Draft& draft) const {
    const Grid target = grid_at(draft.neurons.node);
    if (target.plane() == 1 || &draft == &drafts_.back() || draft.sum.terms.empty()) return false;
    LayerWiring wiring{target, {}};
    std::vector<Eigen::MatrixXf> weights;
    for (const auto& [key, term] : draft.sum.terms) {
      Grid source = grid_at(key.first);
      const bool is_flat = source.plane() == 1 || key.first == 0;
      if (is_flat && term.seen_as.size() == source.size()) source = term.seen_as;
      std::optional<KernelForm> form = as_kernel(draft.sum.map_of(term), source, target);
      if (!form) return false;
      wiring.feeds.push_back(
          {population_of(key.first), key.second, source, form->down, form->across});
      weights.push_back(std::move(form->weights));
    }
    if (draft.neurons.pool > 0)
      wiring.pool = std::get<Pool>(graph_.nodes[draft.neurons.pool].function).square;
    draft.wiring = std::move(wiring);
    draft.weights = std::move(weights);
    return true;
  }

  // False if a layer that was to pool is no convolution. Its pool then goes into the matrices.
  bool find_kernels() {
    bool are_pools_possible = true;
    for (Draft& draft : drafts_) {
      if (convolve(draft)) continue;
      draft.wiring = {{draft.sum.size}, {}};
      if (draft.neurons.pool == 0) continue;
      std::ranges::find(neurons_, draft.neurons.node, &NeuronNodes::node)->pool = 0;
      are_pools_possible = false;
    }
    return are_pools_possible;
  }

  void make_dense(Draft& draft) const {
    constexpr double kMostWeights = 1 << 27;
    double weights = 0;
    for (const auto& [key, term] : draft.sum.terms) {
      const int source = population_of(key.first);
      const Grid grid = source == 0 ? Grid{graph_.inputs()} : drafts_[source - 1].wiring.outputs();
      weights += 1.0 * grid.size() * draft.sum.size;
      if (weights > kMostWeights) {
        throw Obstacle{fmt::format("{} needs a dense matrix of over {:.0f} weights",
                                   draft.constants.title, kMostWeights)};
      }
      draft.wiring.feeds.push_back(Feed::dense(source, grid, key.second));
      draft.weights.emplace_back(draft.sum.map_of(term));
    }
    if (!draft.weights.empty()) return;
    draft.wiring.feeds = {Feed::dense(0, {1})};  // Every layer needs a row.
    draft.weights = {Eigen::MatrixXf::Zero(draft.sum.size, 1)};
  }

  // The rows of several sources are each scaled to 1, so that all can use the whole read voltage.
  void add_matrix(Draft& draft, CoreLayers& layers) const {
    LayerWiring& wiring = draft.wiring;
    Eigen::MatrixXf& matrix = layers.weights.emplace_back(wiring.columns(), wiring.rows());
    double range = 1;
    for (int index = 0, first_row = 0; Feed& feed : wiring.feeds) {
      const int key = feed.source == 0 ? 0 : drafts_[feed.source - 1].key();
      const double bound = key == kConstantNode ? 1 : std::clamp(bounds_[key], 1e-12, 1e12);
      const auto scale = static_cast<float>(wiring.feeds.size() > 1 ? bound : 1);
      const bool is_pooled = feed.source > 0 && drafts_[feed.source - 1].wiring.pool > 1;
      feed.gain =
          (is_pooled ? static_cast<float>(bound) : 1) / scale;  // The core's pool is an average.
      range = bound / scale;
      matrix.middleCols(first_row, feed.rows()) = scale * draft.weights[index++];
      first_row += feed.rows();
    }
    layers.matrices.push_back({{.input_channels = wiring.rows(), .columns = wiring.columns()},
                               wiring.positions(),
                               range});
  }

  static void check_neurons(const LeakyLayer& layer, bool is_source) {
    const LeakyStep& step = layer.step;
    const auto refuse = [&](const char* cause) {
      throw Obstacle{fmt::format("{} {}", layer.title, cause)};
    };
    if ((step.gain * step.input_gain < 0).any()) refuse("has a negative gain");
    if (step.spikes()) return;
    if (is_source && (step.rest != 0).any())
      refuse("feeds other nodes with a membrane whose v_leak is not 0");
    if ((step.rest != step.rest[0]).any()) refuse("has a v_leak for each output");
  }

  CoreLayers assembled() {
    CoreLayers layers{{graph_.inputs()}};
    for (Draft& draft : drafts_) {
      if (draft.weights.empty()) make_dense(draft);
      add_matrix(draft, layers);
      layers.network.wiring.push_back(draft.wiring);
      layers.network.layers.push_back(draft.constants);
      layers.nodes.push_back(draft.neurons.node);
    }
    const std::vector<int> steps = steps_kept(layers.network.wiring);
    for (int population = 1; const Draft& draft : drafts_)
      check_neurons(draft.constants, steps[population++] > 0);
    for (const int output : graph_.other_outputs) {
      layers.other_outputs.push_back(
          {graph_.nodes[output].name, static_cast<int>(draft_of(output) - drafts_.begin())});
    }
    const auto is_dense = [](const LayerWiring& layer) { return layer.positions() == 1; };
    const std::vector<LayerWiring>& wiring = layers.network.wiring;
    if (is_chain(wiring) && std::ranges::all_of(wiring, is_dense)) return layers;
    if (const std::string cause = router_obstacle(wiring); !cause.empty()) throw Obstacle{cause};
    return layers;
  }

  const ImportedGraph& imported_;
  const NodeGraph& graph_;
  const GraphSettings& settings_;
  LinearSums edges_;
  std::vector<double> bounds_;  // Of each node's outputs.
  std::vector<NeuronNodes> neurons_;
  std::vector<Draft> drafts_;
};

}  // namespace

CoreLayers core_layers(const ImportedGraph& imported, const GraphSettings& settings) {
  constexpr std::size_t kMostNodes = 1000;
  if (imported.graph.nodes.size() > kMostNodes)
    return {.obstacle = fmt::format("the graph has over {} nodes", kMostNodes)};
  try {
    return Lowering(imported, settings).run();
  } catch (const Obstacle& obstacle) {
    return {.obstacle = obstacle.what()};
  } catch (const TooMuchWork&) {
    return {.obstacle = "the graph has too many connections, counted at every position"};
  }
}

}  // namespace neuristor
