// Adam with decoupled weight decay (Loshchilov and Hutter, 2019).
#pragma once

#include <cstdint>

#include "model/backend/lanes/network.h"

namespace neuristor {

struct AdamW {
  Weights mean;         // Of the gradient.
  Weights mean_square;  // Of the gradient.
  std::int64_t updates = 0;

  // Only the first `decaying` matrices decay.
  void update(Weights& weights, const Weights& gradient, double learning_rate, double weight_decay,
              std::size_t decaying = SIZE_MAX);
};

}  // namespace neuristor
