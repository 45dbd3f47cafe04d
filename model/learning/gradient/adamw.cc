#include "model/learning/gradient/adamw.h"

#include <cmath>
#include <cstddef>

namespace neuristor {

void AdamW::update(Weights& weights, const Weights& gradient, double learning_rate,
                   double weight_decay, std::size_t decaying) {
  constexpr float kMeanDecay = 0.9F;
  constexpr float kSquareDecay = 0.999F;
  constexpr float kEpsilon = 1e-8F;
  ++updates;
  const auto unbias = [&](double decay) { return 1 / (1 - std::pow(decay, updates)); };
  const auto step = static_cast<float>(learning_rate * unbias(kMeanDecay));
  const auto square_scale = static_cast<float>(unbias(kSquareDecay));

  for (std::size_t layer = 0; layer < weights.size(); ++layer) {
    const auto kept = static_cast<float>(layer < decaying ? 1 - (learning_rate * weight_decay) : 1);
    const auto slope = gradient[layer].array();
    auto first = mean[layer].array();
    auto second = mean_square[layer].array();
    first = (kMeanDecay * first) + ((1 - kMeanDecay) * slope);
    second = (kSquareDecay * second) + ((1 - kSquareDecay) * slope.square());
    weights[layer].array() = (kept * weights[layer].array()) -
                             (step * first / ((square_scale * second).sqrt() + kEpsilon));
  }
}

}  // namespace neuristor
