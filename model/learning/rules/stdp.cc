// "stdp": spike-timing-dependent plasticity with alpha-shaped traces (Zhou et al., 2022). A spike's
// arrival adds the target's trace to the weight, and the target's spike adds the source's.
#include <algorithm>
#include <span>
#include <vector>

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
      : step_(step),
        jump_uA_(jump_uA),
        rising_(network.neuron_count()),
        trace_(rising_.size()),
        ring_uA_(rising_.size(), earlier_steps + 1),
        first_(network.neuron_count()) {
    for (const Synapse& synapse : std::span(network.synapses).first(network.cells.size())) {
      first_ = std::min(first_, synapse.*end);
      last_ = std::max(last_, synapse.*end);
    }
  }

  void reset() {
    rising_ = trace_.setZero();
    ring_uA_.setZero();
  }

  // By neuron.
  [[nodiscard]] const float* uA(int steps_ago = 0) const {
    return &ring_uA_(0, now_ - steps_ago + (now_ < steps_ago ? ring_uA_.cols() : 0));
  }

  void add_spike(int neuron) { rising_[neuron] += jump_uA_; }

  void advance(int step) {
    constexpr int kStepsBetweenSweeps = 32;
    constexpr double kSpent_uA = 1e-30;  // Subnormal numbers are very slow.
    if (step % kStepsBetweenSweeps == 0) {
      for (Eigen::ArrayXd* part : {&rising_, &trace_})
        *part = (part->abs() < kSpent_uA).select(0, *part);
    }
    now_ = (now_ + 1) % ring_uA_.cols();
    const AlphaStep alpha = step_;
    float* now_uA = &ring_uA_(0, now_);
    for (int neuron = first_, last = last_; neuron <= last; ++neuron) {
      alpha.advance(rising_[neuron], trace_[neuron]);
      now_uA[neuron] = static_cast<float>(trace_[neuron]);
    }
  }

 private:
  AlphaStep step_;
  double jump_uA_;
  Eigen::ArrayXd rising_;
  Eigen::ArrayXd trace_;
  Eigen::ArrayXXf ring_uA_;
  Eigen::Index now_ = 0;
  int first_;
  int last_ = 0;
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
      sources_[synapse.post].push_back({index, synapse.pre, synapse.delay_steps});
    }
  }

  [[nodiscard]] bool is_supervised() const override { return false; }

  void start() override {
    pre_.reset();
    post_.reset();
  }

  void step(const StepEvents& events, WeightStore& weights) override {
    weights.change_each(events.arrivals.synapses.size(),
                        [arrivals = events.arrivals, traces_uA = post_.uA()](std::size_t i) {
                          return SparseEntry{arrivals.synapses[i], traces_uA[arrivals.posts[i]]};
                        });
    for (const int neuron : events.spikes) {
      add_source_traces(sources_[neuron], weights);
      pre_.add_spike(neuron);
      post_.add_spike(neuron);
    }
    pre_.advance(events.step);
    post_.advance(events.step);
  }

 private:
  struct Source {
    int synapse;
    int pre;
    int delay_steps;
  };

  // These weights lie far apart. With the changes listed first, their cache misses overlap.
  void add_source_traces(std::span<const Source> sources, WeightStore& weights) {
    changes_.clear();
    for (const Source& source : sources) {
      const float change_uA = pre_.uA(source.delay_steps)[source.pre];
      if (change_uA != 0) changes_.push_back({source.synapse, change_uA});
    }
    weights.change_each(changes_.size(),
                        [changes = changes_.data()](std::size_t i) { return changes[i]; });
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
