// The recipe of MEMprop training.
#pragma once

#include "neuristor/learning/loss.h"

namespace neuristor {

struct TrainSettings {
  int epochs = 20;
  int batch_size = 128;
  double learning_rate = 3e-3;  // At the start; it falls to zero along a cosine.
  double weight_decay = 0.05;
  double validation_fraction = 0.08;
  int shift_pixels = 0;  // Each image is moved by up to this much, across and down.
  int checkpoint_batches = 200;
  LossSettings loss;
};

}  // namespace neuristor
