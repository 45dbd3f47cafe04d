// A network of threshold neurons on tiles, and as the core runs it.
#pragma once

#include <cstdint>
#include <vector>

#include <span>
#include "model/backend/fixed/core_program.h"
#include "model/ir/mapping.h"
#include "model/backend/threshold/threshold_config.h"

namespace neuristor {

// Weights change as they learn, so the ranges come from the settings and not from calibration. The
// chip's own circuit, which describes MIF neurons, is not used.
[[nodiscard]] MappedNetwork map_to_chip(const ThresholdConfig& circuit, const Weights& weights,
                               const TileSettings& settings, std::uint64_t seed, int threads);

// The result has no rule yet.
[[nodiscard]] CoreProgram quantise(const ThresholdConfig& circuit, const MappedNetwork& chip,
                               const WordLengths& formats, const ConverterSettings& converters);

// A sample as the core's input port takes it: for each step, each input's count of spikes.
[[nodiscard]] std::vector<Word> spike_frames(const SpikeTrain& spikes, int inputs);

// The reverse.
[[nodiscard]] SpikeTrain spike_train(std::span<const Word> frames, int steps);

}  // namespace neuristor
