// From a user's values, in any unit, to inputs that the first layer's DACs can take.
#pragma once

#include "model/data/data_settings.h"
#include "model/data/dataset.h"
#include "model/data/labelled_samples.h"

namespace neuristor {

// Fills data.offset and data.scale from the training samples, unless data.scale is set.
void choose_scaling(const LabelledSamples& training, DataSettings& settings);

// The same for a run that was trained on IDX images, whose pixels went from 0 to 1.
void scale_as_pixels(const LabelledSamples& samples, DataSettings& settings);

// With these classes for labels.
[[nodiscard]] Dataset as_inputs(LabelledSamples samples, std::vector<std::uint8_t> classes,
                                const DataSettings& settings);

// Warns if they seem to be in another unit than the training samples.
void check_input_range(const Dataset& inputs, const std::string& name);

}  // namespace neuristor
