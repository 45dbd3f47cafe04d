// Turns images into spikes.
#pragma once

#include "model/backend/spiking/spiking_network.h"
#include "model/backend/spiking/task.h"
#include "model/data/dataset.h"

namespace neuristor {

// Throws an Error if the images do not fit the network's inputs.
[[nodiscard]] Task image_task(const SpikingNetwork& network, const Dataset& training,
                              const Dataset& test);

}  // namespace neuristor
