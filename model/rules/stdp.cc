// "stdp": spike-timing-dependent plasticity with alpha-shaped traces (Zhou et al., 2022). A spike's
// arrival adds the target's trace to the weight, and the target's spike adds the source's.
#include "neuristor/spiking/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kPre{"stdp.pre_uA", 0.01, -1e12, 1e12};
constexpr Parameter kPost{"stdp.post_uA", -1e-4, -1e12, 1e12};
constexpr Parameter kPreTau{"stdp.pre_tau_ms", 0.003, 1e-9, 1e6};
constexpr Parameter kPostTau{"stdp.post_tau_ms", 0.003, 1e-9, 1e6};

// One for each neuron. A delayed synapse sees its source's trace as it was that much earlier.
class Traces {
 public:
  Traces(const SpikingNetwork& network, double jump_uA, double tau_ms, int longest_delay_steps)
      : step_(tau_ms, network.circuit.step_us),
        jump_uA_(jump_uA),
        rising_(network.neuron_count()),
        trace_(network.neuron_count()),
        history_(network.neuron_count(), longest_delay_steps + 1) {}

  void reset() {
    rising_ = trace_.setZero();
    history_.setZero();
  }

  [[nodiscard]] float uA(int neuron, int steps_ago) const {
    const Eigen::Index column = now_ - steps_ago;
    return history_(neuron, column < 0 ? column + history_.cols() : column);
  }

  [[nodiscard]] std::span<const float> now_uA() const {
    return {&history_(0, now_), static_cast<std::size_t>(history_.rows())};
  }

  void advance(std::span<const int> spikes) {
    for (const int neuron : spikes) rising_[neuron] += jump_uA_;
    now_ = (now_ + 1) % history_.cols();
    const AlphaStep step = step_;
    for (Eigen::Index neuron = 0; neuron < trace_.size(); ++neuron) {
      step.advance(rising_[neuron], trace_[neuron]);
      history_(neuron, now_) = static_cast<float>(trace_[neuron]);
    }
  }

 private:
  AlphaStep step_;
  double jump_uA_;
  Eigen::ArrayXd rising_;
  Eigen::ArrayXd trace_;
  Eigen::ArrayXXf history_;  // A ring of columns.
  Eigen::Index now_ = 0;
};

class Stdp : public PlasticityRule {
 public:
  Stdp(const SpikingNetwork& network, const Parameters& parameters)
      : sources_(network.neuron_count()),
        pre_(network, parameters[kPre], parameters[kPreTau], network.longest_delay_steps),
        post_(network, parameters[kPost], parameters[kPostTau], 0) {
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

  void step(const Moment& moment, WeightStore& weights) override {
    weights.change_each(moment.arrivals.synapses.size(),
                        [arrivals = moment.arrivals, traces_uA = post_.now_uA()](std::size_t i) {
                          return SparseEntry{arrivals.synapses[i], traces_uA[arrivals.posts[i]]};
                        });
    for (const int neuron : moment.spikes) {
      const std::span<const Source> sources = sources_[neuron];
      weights.change_each(sources.size(), [&](std::size_t i) {
        return SparseEntry{sources[i].synapse, pre_.uA(sources[i].pre, sources[i].delay_steps)};
      });
    }
    pre_.advance(moment.spikes);
    post_.advance(moment.spikes);
  }

 private:
  struct Source {
    int synapse;
    int pre;
    int delay_steps;
  };

  // Of each neuron. In the network's list, they are a cache line each apart.
  std::vector<std::vector<Source>> sources_;
  Traces pre_;
  Traces post_;
};

const RuleRegistration kStdp("stdp", make_rule<Stdp>, {kPre, kPost, kPreTau, kPostTau});

}  // namespace
}  // namespace neuristor
