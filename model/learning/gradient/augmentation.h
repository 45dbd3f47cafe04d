// Random changes to a sequence that should not change its class.
#pragma once

#include <vector>

#include "model/base/random.h"
#include "model/data/dataset.h"
#include "model/learning/gradient/train_settings.h"

namespace neuristor {

// `values` is [step][input]. `labels` is empty, or has one for each step and follows them.
void augment(const AugmentationSettings& settings, int inputs, Random& random,
             std::vector<float>& values, StepLabels& labels);

}  // namespace neuristor
