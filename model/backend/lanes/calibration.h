// Chooses the range of each layer's DACs and ADCs.
#pragma once

#include "model/backend/lanes/network_config.h"
#include "model/data/dataset.h"
#include "model/ir/mapping.h"

namespace neuristor {

// Runs the analog chip on the images, and takes the largest magnitude that each converter meets.
// The first layer's DACs always span an input of 1.
void calibrate_converters(const NetworkConfig& circuit, MappedNetwork& chip, const Dataset& images,
                          int threads);

}  // namespace neuristor
