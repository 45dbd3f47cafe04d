// "stdp": spike-timing-dependent plasticity with alpha-shaped traces (Zhou et al., 2022). A spike's
// arrival adds the target's trace to the weight, and the target's spike adds the source's.
#include <algorithm>
#include <span>
#include <vector>

#include "model/backend/spiking/neuron_sweeps.h"
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kPre{"stdp.pre_uA", 0.01, -1e12, 1e12};
constexpr Parameter kPost{"stdp.post_uA", -1e-4, -1e12, 1e12};
constexpr Parameter kPreTau{"stdp.pre_tau_ms", 0.003, 1e-9, 1e6};
constexpr Parameter kPostTau{"stdp.post_tau_ms", 0.003, 1e-9, 1e6};

// The traces of the neurons at one end of the plastic synapses, now and in the last few steps.
class Traces {
 public:
  Traces(const SpikingNetwork& network, int Synapse::* end, int earlier_steps,
         const AlphaStep& step, double jump_uA)
      : step_(step), jump_uA_(jump_uA), first_(network.neuron_count()) {
    int last = 0;
    for (const Synapse& synapse : std::span(network.synapses).first(network.cells.size())) {
      first_ = std::min(first_, synapse.*end);
      last = std::max(last, synapse.*end);
    }
    ring_uA_.resize(std::max(last + 1 - first_, 0), earlier_steps + 1);
  }

  void reset() {
    rising_ = trace_.setZero(ring_uA_.rows());
    ring_uA_.setZero();
  }

  // Reading a trace is the inner loop, so each synapse works out once how far back its own lies.
  [[nodiscard]] int lag_of(int neuron, int steps_ago) const {
    return (steps_ago * static_cast<int>(ring_uA_.rows())) - (neuron - first_);
  }
  [[nodiscard]] auto uA_by_lag() const {
    return [ring_uA = ring_uA_.data(), now = now_, size = ring_uA_.size()](int lag) {
      return ring_uA[now - lag + (now < lag ? size : 0)];
    };
  }
  [[nodiscard]] auto uA_by_neuron() const {
    return [ring_uA = ring_uA_.data(), shift = now_ - first_](int neuron) {
      return ring_uA[shift + neuron];
    };
  }

  void add_spike(int neuron) {
    if (neuron >= first_ && neuron - first_ < rising_.size()) rising_[neuron - first_] += jump_uA_;
  }

  void advance() {
    now_ += ring_uA_.rows();
    if (now_ == ring_uA_.size()) now_ = 0;
    step_alpha_traces(step_, {rising_.data(), trace_.data()},
                      std::span(ring_uA_.data() + now_, ring_uA_.rows()));
  }

 private:
  AlphaStep step_;
  double jump_uA_;
  int first_;  // The neuron of entry 0.
  Eigen::ArrayXd rising_;
  Eigen::ArrayXd trace_;
  Eigen::ArrayXXf ring_uA_;  // A column for each step.
  Eigen::Index now_ = 0;     // Where this step's column starts.
};

class Stdp : public PlasticityRule {
 public:
  Stdp(const SpikingNetwork& network, const Parameters& parameters)
      : sources_(network.neuron_count()),
        pre_(network, &Synapse::pre, network.longest_delay_steps,
             {parameters[kPreTau], network.circuit.step_us}, parameters[kPre]),
        post_(network, &Synapse::post, 0, {parameters[kPostTau], network.circuit.step_us},
              parameters[kPost]) {
    for (int index = 0; network.is_plastic(index); ++index) {
      const Synapse& synapse = network.synapses[index];
      sources_[synapse.post].push_back({index, pre_.lag_of(synapse.pre, synapse.delay_steps)});
    }
  }

  [[nodiscard]] bool is_supervised() const override { return false; }

  void start() override {
    pre_.reset();
    post_.reset();
  }

  void step(const StepEvents& events, WeightStore& weights) override {
    weights.change_each(events.arrivals.synapses.size(),
                        [arrivals = events.arrivals, uA_of = post_.uA_by_neuron()](std::size_t i) {
                          return SparseEntry{arrivals.synapses[i], uA_of(arrivals.posts[i])};
                        });
    for (const int neuron : events.spikes) {
      add_source_traces(sources_[neuron], weights);
      pre_.add_spike(neuron);
      post_.add_spike(neuron);
    }
    pre_.advance();
    post_.advance();
  }

 private:
  struct Source {
    int synapse;
    int lag;
  };

  // These weights lie far apart. With the changes listed first, their cache misses overlap.
  void add_source_traces(std::span<const Source> sources, WeightStore& weights) {
    changes_.resize(std::max(changes_.size(), sources.size()));
    SparseEntry* changes = changes_.data();
    std::size_t count = 0;
    const auto uA_of = pre_.uA_by_lag();
    scatter(
        sources.size(),
        [=](std::size_t i) { return SparseEntry{sources[i].synapse, uA_of(sources[i].lag)}; },
        [&](SparseEntry change) {
          changes[count] = change;
          count += change.value != 0 ? 1 : 0;  // A branch here could not be predicted.
        });
    weights.change_each(count, [=](std::size_t i) { return changes[i]; });
  }

  // Of each neuron. In the network's list, they are a cache line each apart.
  std::vector<std::vector<Source>> sources_;
  Traces pre_;
  Traces post_;
  SparseVector changes_;
};

const RuleRegistration kStdp("stdp", make_rule<Stdp>, {kPre, kPost, kPreTau, kPostTau});

}  // namespace
}  // namespace neuristor
