#include "model/learning/gradient/augmentation.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace neuristor {

void augment(const AugmentationSettings& settings, int inputs, Random& random,
             std::vector<float>& values, StepLabels& labels) {
  const auto own_steps = static_cast<int>(values.size() / inputs);
  const double factor = 1 + (settings.stretch * ((2 * random.uniform()) - 1));
  const int stretched = std::max(1, static_cast<int>(std::lround(factor * own_steps)));
  const int steps = settings.crop_steps > 0 ? std::min(stretched, settings.crop_steps) : stretched;
  const int first = random.integer(0, stretched - steps);

  // Each new step is the nearest old one, so spikes stay whole.
  std::vector<float> changed;
  StepLabels changed_labels;
  for (std::int64_t step = first; step < first + steps; ++step) {
    const std::int64_t source = ((2 * step) + 1) * own_steps / (2 * std::int64_t{stretched});
    const auto frame = values.begin() + (source * inputs);
    changed.insert(changed.end(), frame, frame + inputs);
    if (!labels.empty()) changed_labels.push_back(labels[source]);
  }
  values = std::move(changed);
  labels = std::move(changed_labels);

  if (settings.input_noise > 0) {
    for (float& value : values) value += static_cast<float>(settings.input_noise * random.normal());
  }
  if (settings.mask == 0) return;
  const auto part_of = [&](int size) {
    const int count = random.integer(0, static_cast<int>(settings.mask * size));
    return Eigen::seqN(random.integer(0, size - count), count);
  };
  auto frames = Eigen::MatrixXf::Map(values.data(), inputs, steps);
  frames(part_of(inputs), Eigen::indexing::all).setZero();
  frames(Eigen::indexing::all, part_of(steps)).setZero();
}

}  // namespace neuristor
