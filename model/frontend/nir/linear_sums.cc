#include "model/frontend/nir/linear_sums.h"

#include <numeric>

#include "model/backend/nodes/node_schedule.h"

namespace neuristor {
namespace {

// A product is much quicker than the entry of a matrix is to make and keep.
constexpr double kEntriesPerProduct = 0.05;

// Leaves out the entries that are not `kept`.
LinearMap diagonal_of(const Eigen::ArrayXf& values, const Eigen::ArrayX<bool>& kept) {
  LinearMap map(values.size(), values.size());
  for (Eigen::Index line = 0; line < values.size(); ++line) {
    map.startVec(line);
    if (kept[line]) map.insertBack(line, line) = values[line];
  }
  map.finalize();
  return map;
}

// Calls add(map, output, row, input) for each row of the kernel that meets an input.
template <typename Add>
LinearMap windowed(const GraphNode& node, const Windows& windows, Add add) {
  LinearMap map(node.outputs, node.inputs);
  for (int output = 0; output < node.outputs; ++output) {
    map.startVec(output);
    for (int row = 0; const int tap : windows.at(output % windows.positions)) {
      if (tap != Windows::kPadding) add(map, output, row, tap);
      ++row;
    }
  }
  map.finalize();
  return map;
}

Eigen::VectorXf bias_of(const Synapses& synapses) {
  return synapses.bias.transpose().replicate(synapses.windows.positions, 1).reshaped();
}

}  // namespace

LinearMap LinearSum::map_of(const LinearTerm& term) const {
  if (term.map) return *term.map;
  LinearMap identity(size, size);
  identity.setIdentity();
  return identity;
}

LinearSums::LinearSums(const ImportedGraph& imported, double dt_s, std::set<int> populations)
    : graph_(imported.graph),
      weights_(imported.weights),
      dt_s_(dt_s),
      populations_(std::move(populations)),
      place_(graph_.nodes.size()) {
  for (int place = 0; const int node : schedule_of(graph_, dt_s).order) place_[node] = place++;
}

void LinearSums::spend(double operations) {
  constexpr double kMostEntries = 1.5e8;
  work_ += operations;
  if (work_ > kMostEntries) throw TooMuchWork{};
}

void LinearSums::add(LinearSum& total, const LinearSum& part, int delay_steps) {
  for (const auto& [key, term] : part.terms) {
    const auto [own, is_new] =
        total.terms.emplace(std::pair(key.first, key.second + delay_steps), term);
    if (is_new) continue;
    LinearTerm& sum = own->second;
    sum.map = std::make_shared<const LinearMap>(total.map_of(sum) + total.map_of(term));
    if (sum.seen_as == Grid{}) sum.seen_as = term.seen_as;
    spend(static_cast<double>(sum.map->nonZeros()));
  }
  for (const auto& [step, values] : part.constants) {
    total.constants.try_emplace(step + delay_steps, Eigen::VectorXf::Zero(total.size))
        .first->second += values;
    spend(total.size);
  }
}

LinearSum LinearSums::times(LinearMap map, const LinearSum& sum, Grid seen_as) {
  const auto shared = std::make_shared<LinearMap>();
  shared->swap(map);
  LinearSum product{static_cast<int>(shared->rows()), sum.terms};
  for (auto& [key, term] : product.terms) {
    if (term.seen_as == Grid{}) term.seen_as = seen_as;
    if (!term.map) {
      term.map = shared;
      continue;
    }
    const double products = static_cast<double>(shared->nonZeros()) *
                            static_cast<double>(term.map->nonZeros()) / sum.size;
    spend((kEntriesPerProduct * products) +
          std::min(products,
                   static_cast<double>(product.size) * static_cast<double>(term.map->cols())));
    term.map = std::make_shared<const LinearMap>(*shared * *term.map);
  }
  // Lines that a Delay holds apart never meet, and an empty term could seem to close a loop.
  std::erase_if(product.terms, [](const auto& term) { return term.second.map->nonZeros() == 0; });
  for (const auto& [step, values] : sum.constants) product.constants[step] = *shared * values;
  return product;
}

LinearMap LinearSums::map_of(const GraphNode& node) {
  if (const auto* gain = std::get_if<Gain>(&node.function))
    return diagonal_of(gain->factor, Eigen::ArrayX<bool>::Constant(node.inputs, true));
  if (const auto* pool = std::get_if<Pool>(&node.function)) {
    const Windows& windows = pool->windows;
    spend(1.0 * node.outputs * windows.rows);
    return windowed(node, windows, [&](LinearMap& map, int output, int /*row*/, int tap) {
      map.insertBack(output, (output / windows.positions * windows.inputs.plane()) + tap) =
          pool->weight;
    });
  }
  const auto& synapses = std::get<Synapses>(node.function);
  const Eigen::MatrixXf& weights = weights_[synapses.matrix];
  spend(static_cast<double>(node.outputs * weights.cols()));
  Windows windows = synapses.windows;
  if (synapses.is_dense()) {
    windows.rows = node.inputs;
    windows.taps.resize(node.inputs);
    std::iota(windows.taps.begin(), windows.taps.end(), 0);
  }
  return windowed(node, windows, [&](LinearMap& map, int output, int row, int tap) {
    map.insertBack(output, tap) = weights(output / windows.positions, row);
  });
}

LinearSum LinearSums::delayed_lines(const LinearSum& sum, const Eigen::ArrayXi& steps) {
  LinearSum total{sum.size};
  for (const int delay : std::set(steps.begin(), steps.end())) {
    const Eigen::ArrayX<bool> lines = steps == delay;
    spend(sum.size);
    add(total, lines.all() ? sum : times(diagonal_of(Eigen::ArrayXf::Ones(sum.size), lines), sum),
        delay);
  }
  return total;
}

// NOLINTBEGIN(misc-no-recursion): a node is open only once, and the nodes are limited.
LinearSum LinearSums::output_of(int node) {
  const GraphNode& own = graph_.nodes[node];
  LinearSum input = input_of(node);
  if (std::holds_alternative<Wire>(own.function)) return input;
  if (const auto* delay = std::get_if<Delay>(&own.function)) {
    constexpr double kLongest = 1e5;  // Far beyond any core, and small enough to be added up.
    return delayed_lines(input, delay->steps(dt_s_).min(kLongest).cast<int>());
  }
  const auto* pool = std::get_if<Pool>(&own.function);
  const auto* synapses = std::get_if<Synapses>(&own.function);
  if (synapses == nullptr)
    return times(map_of(own), input, pool != nullptr ? pool->windows.inputs : Grid{});
  LinearSum sum = times(map_of(own), input, synapses->windows.inputs);
  add(sum, {.constants = {{0, bias_of(*synapses)}}});
  return sum;
}

const LinearSum& LinearSums::seen_from(int node) {
  if (const auto found = known_.find(node); found != known_.end()) return found->second;
  if (populations_.contains(node))
    return known_[node] = {graph_.nodes[node].outputs, {{{node, 0}, {}}}};
  if (!open_.insert(node).second) throw LinearLoop{node};
  LinearSum sum = output_of(node);
  open_.erase(node);
  return known_[node] = std::move(sum);
}

// As NodeSimulator starts: weights give their bias, and wires pass it on.
Eigen::VectorXf LinearSums::before_first_step(int node) const {
  std::vector<Eigen::VectorXf> outputs;
  for (const GraphNode& own : std::span(graph_.nodes).first(node + 1)) {
    const auto* synapses = std::get_if<Synapses>(&own.function);
    Eigen::VectorXf output =
        synapses != nullptr ? bias_of(*synapses) : Eigen::VectorXf::Zero(own.outputs);
    for (const int source : own.sources) {
      if (std::holds_alternative<Wire>(own.function) && source < std::ssize(outputs))
        output += outputs[source];
    }
    outputs.push_back(std::move(output));
  }
  return outputs.back();
}

LinearSum LinearSums::along_edge(int source, int target) {
  if (!is_cut(source, target)) return seen_from(source);
  const GraphNode& from = graph_.nodes[source];
  // The lines that a Delay holds are known when the step begins.
  if (const auto* delay = std::get_if<Delay>(&from.function)) {
    return delayed_lines(seen_from(source), (delay->steps(dt_s_) == 0).cast<int>());
  }
  const Eigen::VectorXf first = before_first_step(source);
  LinearSum sum{.size = from.outputs, .constants = {{0, first}, {1, -first}}};
  add(sum, seen_from(source), 1);
  return sum;
}

LinearSum LinearSums::input_of(int node) {
  LinearSum sum{graph_.nodes[node].inputs};
  for (const int source : graph_.nodes[node].sources) add(sum, along_edge(source, node));
  return sum;
}
// NOLINTEND(misc-no-recursion)

}  // namespace neuristor
