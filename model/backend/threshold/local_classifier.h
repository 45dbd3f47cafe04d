// A layer's fixed classifier J, whose votes are J times the layer's spikes.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "model/ir/rule_words.h"

namespace neuristor {

class LocalClassifier {
 public:
  explicit LocalClassifier(const FeedbackTables& tables)
      : readout_(tables.readout.transpose().cast<std::int16_t>()),
        spikes_(readout_.rows()),
        votes_(readout_.cols()) {}

  // A neuron spikes where its membrane is above 0.
  template <typename Membranes>
  void see(const Membranes& membranes) {
    std::ranges::transform(membranes, spikes_.begin(), [](auto u) { return u > 0; });
  }

  [[nodiscard]] std::span<const std::int16_t> spikes() const { return spikes_; }

  // Valid until the next call.
  [[nodiscard]] std::span<const Word> votes() {
    for (Eigen::Index index = 0; index < readout_.cols(); ++index) {
      votes_[index] = std::inner_product(spikes_.begin(), spikes_.end(), &readout_(0, index), 0);
    }
    return votes_;
  }

 private:
  Eigen::MatrixX<std::int16_t> readout_;  // Neurons by classes.
  std::vector<std::int16_t> spikes_;
  std::vector<Word> votes_;
};

}  // namespace neuristor
