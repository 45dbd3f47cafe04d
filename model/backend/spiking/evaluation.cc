#include "model/backend/spiking/evaluation.h"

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

Eigen::VectorXd overlaps_of(const Exam& exam, const Response& response) {
  const SpikingNetwork& network = exam.network;
  Eigen::VectorXd spikes(network.circuit.classes());
  Eigen::MatrixXd patterns = exam.task.patterns;
  for (const int input : network.layer(0)) {
    const bool is_left_out = exam.is_cued && response[input].spikes > 0;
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
class Marker {
 public:
  Marker(const Exam& exam, const Knowledge& knowledge, int samples)
      : exam_(exam),
        knowledge_(knowledge),
        recalls_(exam.network.settings.wiring.pattern == WiringPattern::kAssociative &&
                 exam.task.patterns.size() > 0),
        shown_(samples, kNoClass),
        overlaps_(recalls_ ? samples : 0, exam.task.classes) {
    marks_.answers.resize(samples);
    marks_.first_spikes =
        marks_.mean_spikes.setZero(exam.network.neuron_count(), exam.task.patterns.cols());
  }

  void add(int sample, const Stimulus& stimulus, const Response& response) {
    int& answer = marks_.answers[sample];
    if (recalls_) {
      overlaps_.row(sample) = overlaps_of(exam_, response);
      if (overlaps_.row(sample).maxCoeff(&answer) == 0) answer = kNoClass;
    } else {
      answer = winner_of(exam_.network, response, knowledge_.labels);
    }
    const std::scoped_lock lock(mutex_);
    right_ += is_right(exam_.network, stimulus, response, answer) ? 1 : 0;
    if (marks_.mean_spikes.size() == 0) return;
    const int label = stimulus.wanted[0];
    shown_[sample] = label;
    const bool is_first = std::ranges::find(shown_, label) - shown_.begin() == sample;
    for (int neuron = 0; neuron < std::ssize(response); ++neuron) {
      marks_.mean_spikes(neuron, label) += response[neuron].spikes;
      if (is_first) marks_.first_spikes(neuron, label) = response[neuron].spikes;
    }
  }

  [[nodiscard]] Marks finish() {
    marks_.accuracy = right_ / static_cast<double>(shown_.size());
    if (recalls_) marks_.overlaps.setZero(overlaps_.cols(), overlaps_.cols());
    for (int sample = 0; sample < overlaps_.rows(); ++sample) {
      marks_.overlaps.row(shown_[sample]) += overlaps_.row(sample);
    }
    for (int index = 0; index < marks_.mean_spikes.cols(); ++index) {
      const double showings = std::max(1.0, static_cast<double>(std::ranges::count(shown_, index)));
      marks_.mean_spikes.col(index) /= showings;
      if (recalls_) marks_.overlaps.row(index) /= showings;
    }
    return marks_;
  }

 private:
  const Exam& exam_;
  const Knowledge& knowledge_;
  bool recalls_;
  std::vector<int> shown_;
  Eigen::MatrixXd overlaps_;
  std::mutex mutex_;
  int right_ = 0;
  Marks marks_;
};

// `pass` names the read noise.
Marks mark(const Exam& exam, const Knowledge& knowledge, const Stimuli& samples, std::uint64_t pass,
           Probes* probes) {
  struct Desk {
    SpikingSimulator simulator;
    std::vector<float> read_uA;
  };
  std::vector<std::optional<Desk>> desks(exam.threads);
  Marker marker(exam, knowledge, samples.size);
  parallel_for(samples.size, exam.threads, [&](int sample, int worker) {
    std::optional<Desk>& desk = desks[worker];
    if (!desk) desk.emplace(SpikingSimulator(exam.network), knowledge.weights_uA);
    if (exam.cells) {
      const Random noise(
          exam.network.seed, Purpose::kReadNoise,
          {static_cast<std::uint64_t>(exam.chip), pass, static_cast<std::uint64_t>(sample)});
      exam.cells->read(exam.network, knowledge.weights_uA, noise, desk->read_uA);
    }
    const Stimulus stimulus = samples.at(sample, 0);
    marker.add(sample, stimulus,
               desk->simulator.run(stimulus, desk->read_uA, [&](const Moment& moment) {
                 if (probes == nullptr) return;
                 probes->record(probes->lessons() + sample, moment, knowledge.weights_uA);
               }));
  });
  return marker.finish();
}

}  // namespace

Marks examine(const Exam& exam, const Knowledge& knowledge, Probes* probes) {
  return mark(exam, knowledge, exam.is_cued ? exam.task.cued_test : exam.task.test, 0, probes);
}

std::vector<int> label_outputs(const Exam& exam, const std::vector<float>& weights_uA, int samples,
                               double selectivity) {
  const Stimuli& training = exam.task.training;
  // Lessons count their rounds up from 0.
  const Stimuli fresh{samples, [&](int sample, int /*round*/) {
                        return training.at(sample % training.size, -1 - (sample / training.size));
                      }};
  const Eigen::MatrixXd spikes = mark(exam, {weights_uA}, fresh, 1, nullptr).mean_spikes;
  std::vector<int> labels;
  for (const int neuron : exam.network.outputs()) {
    int label = 0;
    Eigen::RowVectorXd by_class = spikes.row(neuron);
    const double most = by_class.maxCoeff(&label);
    by_class[label] = 0;
    labels.push_back(most > selectivity * by_class.maxCoeff() ? label : kNoClass);
  }
  return labels;
}

}  // namespace neuristor
