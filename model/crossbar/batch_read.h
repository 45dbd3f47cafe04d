// Reads of one noisy matrix by many vectors, as dense products.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "model/crossbar/noisy_read.h"

namespace neuristor {

struct BatchRead {
  NoisyMatrix matrix;
  float bend = 0;  // See bent().
  std::function<Random(std::size_t vector)> noise_of;

  // Both hold one vector after another. A vector's outputs do not depend on the other vectors.
  void operator()(std::span<const float> inputs, std::span<float> outputs, int threads) const;
};

}  // namespace neuristor
