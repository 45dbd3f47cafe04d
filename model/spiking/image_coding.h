// Turns images into spikes.
#pragma once

#include "neuristor/data/image_set.h"
#include "neuristor/spiking/spiking_network.h"
#include "neuristor/spiking/task.h"

namespace neuristor {

// Throws an Error if the images do not fit the network's inputs.
[[nodiscard]] Task image_task(const SpikingNetwork& network, const ImageSet& training,
                              const ImageSet& test);

}  // namespace neuristor
