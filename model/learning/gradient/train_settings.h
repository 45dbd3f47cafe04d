// The recipe of MEMprop training.
#pragma once

#include "model/learning/gradient/loss.h"

namespace neuristor {

// Each is off at 0.
struct AwarenessSettings {
  double clip_sigmas = 0;        // Weights are kept within this many times their layer's rms.
  double conductance_noise = 0;  // Relative, on each cell, new for each batch.
  bool quantisation = false;     // Cells take only the states that the device has.
  bool converters = false;       // A sequence network's signals are rounded as in the core.
  bool devices = false;          // Cells relax, and neurons vary, as on ever new chips.

  [[nodiscard]] bool uses_tiles() const { return conductance_noise > 0 || quantisation || devices; }
};

// Random changes to a sequence, new each time that it is used. Each is off at 0.
struct AugmentationSettings {
  double stretch = 0;      // Its length changes by up to this fraction.
  double mask = 0;         // Up to this fraction of its steps, and of its inputs, is set to 0.
  double input_noise = 0;  // The deviation of what is added to each input.
  int crop_steps = 0;      // Only a part of this length is used.
};

struct TrainSettings {
  int epochs = 20;
  int batch_size = 128;
  double learning_rate = 3e-3;  // At the start; it falls to zero along a cosine.
  double weight_decay = 0.05;
  double validation_fraction = 0.08;
  int shift_pixels = 0;  // Each image is moved by up to this much, across and down.
  int checkpoint_batches = 200;
  LossSettings loss;
  AwarenessSettings awareness{};
  int step_multiple = 1;     // Gradients are taken with steps this many times as long.
  double gradient_clip = 0;  // The largest norm of a batch's gradient. 0 is no limit.
  AugmentationSettings augmentation{};
};

}  // namespace neuristor
