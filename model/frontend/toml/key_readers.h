// What reads each key. A setting that nothing reads must not pass for one that had no effect, so it
// gives a warning, and is never listed as on.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/base/level.h"
#include "model/frontend/toml/experiment.h"

namespace neuristor {

// A set of the parts of the flow that read settings. A command runs some of them.
using Readers = std::uint16_t;

namespace reader {
inline constexpr Readers kData = 1 << 0;
inline constexpr Readers kLearning = 1 << 1;  // By gradient, or online.
inline constexpr Readers kNeurons = 1 << 2;
inline constexpr Readers kDevice = 1 << 3;  // One nominal cell.
inline constexpr Readers kWires = 1 << 4;
inline constexpr Readers kTiles = 1 << 5;
inline constexpr Readers kCore = 1 << 6;  // The converters and the word lengths.
inline constexpr Readers kLockstep = 1 << 7;
inline constexpr Readers kRegression = 1 << 8;
inline constexpr Readers kSynthesis = 1 << 9;
inline constexpr Readers kCost = 1 << 10;
inline constexpr Readers kAnalogNeurons = 1
                                          << 11;  // Above the crossbar level, neurons are digital.
}  // namespace reader

// Those that evaluate a network at this level.
[[nodiscard]] Readers readers_at(Level level);
// Those that train the experiment's network, and evaluate it at this level.
[[nodiscard]] Readers readers_to_make(const Experiment& experiment, Level level);
// A run keeps its settings for later commands, so these are all that its network can ever meet.
[[nodiscard]] Readers readers_of_run(const Experiment& experiment);

// Empty if the key is read. Otherwise what it needs, such as "device.model=levels". The key is in
// lower case. With no experiment, only the readers count.
[[nodiscard]] std::string unmet_need(const std::string& key, Readers readers,
                                     const Experiment* experiment);

// `settings` are keys, or assignments to them, that the user gave.
void warn_of_unread(const std::vector<std::string>& settings, Readers readers,
                    const Experiment* experiment = nullptr);

}  // namespace neuristor
