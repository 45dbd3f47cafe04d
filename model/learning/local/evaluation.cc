#include "model/learning/local/evaluation.h"

#include <algorithm>
#include <mutex>

#include "model/base/parallel.h"
#include "model/learning/local/plasticity_rule.h"

namespace neuristor {
namespace {

int winner_of(const SpikingNetwork& network, const Response& response,
              std::span<const int> labels) {
  struct Standing {
    int spikes = 0;
    int outputs = 0;  // That have so many.
    std::pair<int, float> earliness_and_peak{};

    auto operator<=>(const Standing&) const = default;
  };
  std::vector<Standing> classes(network.circuit.classes());
  for (int output = 0; const int neuron : network.outputs()) {
    const int label = labels.empty() ? output : labels[output];
    ++output;
    const NeuronResponse& own = response[neuron];
    if (own.spikes == 0 || label == kNoClass || own.spikes < classes[label].spikes) continue;
    const std::pair finish(-own.last_spike_step, own.peak_mV);
    Standing& best = classes[label];
    if (own.spikes > best.spikes) best = {own.spikes, 0, finish};
    ++best.outputs;
    best.earliness_and_peak = std::max(best.earliness_and_peak, finish);
  }
  const auto winner = std::ranges::max_element(classes);
  return winner->spikes == 0 ? kNoClass : static_cast<int>(winner - classes.begin());
}

Eigen::VectorXd overlaps_of(const EvalConfig& config, const Response& response) {
  const SpikingNetwork& network = config.network;
  Eigen::VectorXd spikes(network.circuit.classes());
  Eigen::MatrixXd patterns = config.task.patterns;
  for (const int input : network.layer(0)) {
    const bool is_left_out = config.is_cued && response[input].spikes > 0;
    spikes[input] = is_left_out ? 0 : response[network.outputs()[input]].spikes;
    if (is_left_out) patterns.row(input).setZero();
  }
  Eigen::VectorXd cosines(patterns.cols());
  for (Eigen::Index index = 0; index < cosines.size(); ++index) {
    cosines[index] = patterns.col(index).normalized().dot(spikes.normalized());
  }
  return cosines;
}

bool is_right(const SpikingNetwork& network, const Stimulus& stimulus, const Response& response,
              int answer) {
  if (stimulus.wanted.size() == 1) return answer == stimulus.wanted[0];
  return std::ranges::all_of(network.outputs(), [&](int neuron) {
    return output_error(network, stimulus, response, neuron) == 0;
  });
}

// The sums are of whole numbers or are kept for each sample, so their order does not matter.
class Scorer {
 public:
  Scorer(const EvalConfig& config, const LearnedWeights& learned, int samples)
      : config_(config),
        learned_(learned),
        recalls_(config.network.settings.wiring.pattern == WiringPattern::kAssociative &&
                 config.task.patterns.size() > 0),
        shown_(samples, kNoClass),
        overlaps_(recalls_ ? samples : 0, config.task.classes) {
    result_.answers.resize(samples);
    result_.first_spikes =
        result_.mean_spikes.setZero(config.network.neuron_count(), config.task.patterns.cols());
  }

  void add(int sample, const Stimulus& stimulus, const Response& response) {
    int& answer = result_.answers[sample];
    if (recalls_) {
      overlaps_.row(sample) = overlaps_of(config_, response);
      if (overlaps_.row(sample).maxCoeff(&answer) == 0) answer = kNoClass;
    } else {
      answer = winner_of(config_.network, response, learned_.labels);
    }
    const std::scoped_lock lock(mutex_);
    right_ += is_right(config_.network, stimulus, response, answer) ? 1 : 0;
    if (result_.mean_spikes.size() == 0) return;
    const int label = stimulus.wanted[0];
    shown_[sample] = label;
    const bool is_first = std::ranges::find(shown_, label) - shown_.begin() == sample;
    for (int neuron = 0; neuron < std::ssize(response); ++neuron) {
      result_.mean_spikes(neuron, label) += response[neuron].spikes;
      if (is_first) result_.first_spikes(neuron, label) = response[neuron].spikes;
    }
  }

  [[nodiscard]] EvalResult finish() {
    result_.accuracy = right_ / static_cast<double>(shown_.size());
    if (recalls_) result_.overlaps.setZero(overlaps_.cols(), overlaps_.cols());
    for (int sample = 0; sample < overlaps_.rows(); ++sample) {
      result_.overlaps.row(shown_[sample]) += overlaps_.row(sample);
    }
    for (int index = 0; index < result_.mean_spikes.cols(); ++index) {
      const double showings = std::max(1.0, static_cast<double>(std::ranges::count(shown_, index)));
      result_.mean_spikes.col(index) /= showings;
      if (recalls_) result_.overlaps.row(index) /= showings;
    }
    return result_;
  }

 private:
  const EvalConfig& config_;
  const LearnedWeights& learned_;
  bool recalls_;
  std::vector<int> shown_;
  Eigen::MatrixXd overlaps_;
  std::mutex mutex_;
  int right_ = 0;
  EvalResult result_;
};

// `pass` names the read noise.
EvalResult score(const EvalConfig& config, const LearnedWeights& learned, const Stimuli& samples,
                 std::uint64_t pass, Probes* probes) {
  struct Scratch {
    SpikingSimulator simulator;
    std::vector<float> read_uA;
  };
  std::vector<std::optional<Scratch>> scratches(config.threads);
  Scorer scorer(config, learned, samples.size);
  parallel_for(samples.size, config.threads, [&](int sample, int worker) {
    std::optional<Scratch>& scratch = scratches[worker];
    if (!scratch) scratch.emplace(SpikingSimulator(config.network), learned.weights_uA);
    if (config.cells) {
      const Random noise(
          config.network.seed, StreamId::kReadNoise,
          {static_cast<std::uint64_t>(config.chip), pass, static_cast<std::uint64_t>(sample)});
      config.cells->read(config.network, learned.weights_uA, noise, scratch->read_uA);
    }
    const Stimulus stimulus = samples.at(sample, 0);
    scorer.add(sample, stimulus,
               scratch->simulator.run(stimulus, scratch->read_uA, [&](const StepEvents& events) {
                 if (probes == nullptr) return;
                 probes->record(probes->training_steps() + sample, events, learned.weights_uA);
               }));
  });
  return scorer.finish();
}

}  // namespace

EvalResult evaluate(const EvalConfig& config, const LearnedWeights& learned, Probes* probes) {
  return score(config, learned, config.is_cued ? config.task.cued_test : config.task.test, 0,
               probes);
}

std::vector<int> label_outputs(const EvalConfig& config, const std::vector<float>& weights_uA,
                               int samples, double selectivity) {
  const Stimuli& training = config.task.training;
  // Training counts its rounds up from 0.
  const Stimuli fresh{samples, [&](int sample, int /*round*/) {
                        return training.at(sample % training.size, -1 - (sample / training.size));
                      }};
  const Eigen::MatrixXd spikes = score(config, {weights_uA}, fresh, 1, nullptr).mean_spikes;
  std::vector<int> labels;
  for (const int neuron : config.network.outputs()) {
    int label = 0;
    Eigen::RowVectorXd by_class = spikes.row(neuron);
    const double most = by_class.maxCoeff(&label);
    by_class[label] = 0;
    labels.push_back(most > selectivity * by_class.maxCoeff() ? label : kNoClass);
  }
  return labels;
}

}  // namespace neuristor
