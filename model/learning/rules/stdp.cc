// "stdp": spike-timing-dependent plasticity with alpha-shaped traces (Zhou et al., 2022). A spike's
// arrival adds the target's trace to the weight, and the target's spike adds the source's.
#include <algorithm>
#include <ranges>
#include <vector>

#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

constexpr Parameter kPre{"stdp.pre_uA", 0.01, -1e12, 1e12};
constexpr Parameter kPost{"stdp.post_uA", -1e-4, -1e12, 1e12};
constexpr Parameter kPreTau{"stdp.pre_tau_ms", 0.003, 1e-9, 1e6};
constexpr Parameter kPostTau{"stdp.post_tau_ms", 0.003, 1e-9, 1e6};

// The targets' traces, which nearly every step needs.
class SteppedTraces {
 public:
  SteppedTraces(const SpikingNetwork& network, const AlphaStep& step, double jump_uA)
      : step_(step),
        jump_uA_(jump_uA),
        rising_(network.neuron_count()),
        trace_(rising_.size()),
        now_uA_(rising_.size()),
        first_target_(network.neuron_count()) {
    for (int neuron = 0; neuron < network.neuron_count(); ++neuron) {
      if (network.incoming[neuron].empty()) continue;
      first_target_ = std::min(first_target_, neuron);
      last_target_ = neuron;
    }
  }

  void reset() {
    rising_ = trace_.setZero();
    now_uA_.setZero();
  }

  [[nodiscard]] const float* now_uA() const { return now_uA_.data(); }

  void add_spike(int neuron) { rising_[neuron] += jump_uA_; }

  void advance() {
    const AlphaStep step = step_;
    for (int neuron = first_target_, last = last_target_; neuron <= last; ++neuron) {
      step.advance(rising_[neuron], trace_[neuron]);
      now_uA_[neuron] = static_cast<float>(trace_[neuron]);
    }
  }

 private:
  AlphaStep step_;
  double jump_uA_;
  Eigen::ArrayXd rising_;
  Eigen::ArrayXd trace_;
  Eigen::ArrayXf now_uA_;
  int first_target_;
  int last_target_ = 0;
};

// The sources' traces, which only a target's spike needs, each as it was one delay earlier. So they
// are kept as they stood at their last few spikes, and follow from there in closed form.
class RecalledTraces {
 public:
  RecalledTraces(const SpikingNetwork& network, const AlphaStep& step, double jump_uA)
      : jump_uA_(jump_uA),
        longest_delay_steps_(network.longest_delay_steps),
        result_(network.neuron_count()) {
    Decay decay;
    for (int steps = 0; steps < network.circuit.steps; ++steps) {
      decays_.push_back(decay);
      step.advance(decay.kept, decay.risen);
    }
  }

  void reset() {
    for (std::vector<Mark>& result : result_) result.clear();
  }

  [[nodiscard]] float uA(int neuron, int step) const {
    return static_cast<float>(at(neuron, step).trace);
  }

  void add_spike(int neuron, int step) {
    Mark score = at(neuron, step);
    score.rising += jump_uA_;
    std::vector<Mark>& result = result_[neuron];
    while (result.size() > 1 && result[1].step <= step - longest_delay_steps_)
      result.erase(result.begin());
    result.push_back(score);
  }

 private:
  struct Mark {
    int step;
    double rising = 0;
    double trace = 0;
  };
  // After some steps: what is kept of either part, and what a rising part of 1 adds to the trace.
  struct Decay {
    double kept = 1;
    double risen = 0;
  };

  [[nodiscard]] Mark at(int neuron, int step) const {
    for (const Mark& score : result_[neuron] | std::views::reverse) {
      if (score.step > step) continue;
      const auto [kept, risen] = decays_[step - score.step];
      return {step, kept * score.rising, (kept * score.trace) + (risen * score.rising)};
    }
    return {step};
  }

  double jump_uA_;
  int longest_delay_steps_;
  std::vector<Decay> decays_;  // By steps.
  std::vector<std::vector<Mark>> result_;
};

class Stdp : public PlasticityRule {
 public:
  Stdp(const SpikingNetwork& network, const Parameters& parameters)
      : sources_(network.neuron_count()),
        pre_(network, {parameters[kPreTau], network.circuit.step_us}, parameters[kPre]),
        post_(network, {parameters[kPostTau], network.circuit.step_us}, parameters[kPost]) {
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
                        [arrivals = events.arrivals, traces_uA = post_.now_uA()](std::size_t i) {
                          return SparseEntry{arrivals.synapses[i], traces_uA[arrivals.posts[i]]};
                        });
    for (const int neuron : events.spikes) {
      const std::span<const Source> sources = sources_[neuron];
      weights.change_each(sources.size(), [&](std::size_t i) {
        return SparseEntry{sources[i].synapse,
                           pre_.uA(sources[i].pre, events.step - sources[i].delay_steps)};
      });
      pre_.add_spike(neuron, events.step);
      post_.add_spike(neuron);
    }
    post_.advance();
  }

 private:
  struct Source {
    int synapse;
    int pre;
    int delay_steps;
  };

  // Of each neuron. In the network's list, they are a cache line each apart.
  std::vector<std::vector<Source>> sources_;
  RecalledTraces pre_;
  SteppedTraces post_;
};

const RuleRegistration kStdp("stdp", make_rule<Stdp>, {kPre, kPost, kPreTau, kPostTau});

}  // namespace
}  // namespace neuristor
