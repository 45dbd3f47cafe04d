// NeuroPack's stimulus files: a line "step - neuron, neuron, ..." for each step with spikes.
#pragma once

#include <filesystem>
#include <vector>

#include "model/backend/spiking/spiking_network.h"
#include "model/backend/spiking/task.h"

namespace neuristor {

// In order, with neurons counted from 0. Throws an Error that names the line of a fault.
[[nodiscard]] std::vector<Spike> read_stimulus_file(const std::filesystem::path& path, int neurons);

// Cuts the files into samples of the circuit's steps, and takes at most `samples` of each, or all
// for 0. With targets, the outputs that a sample lists are wanted of it, and not made to spike.
[[nodiscard]] Task file_task(const SpikingNetwork& network, const std::filesystem::path& training,
                             bool has_targets, int samples);

}  // namespace neuristor
