// Warnings about results that cannot be trusted.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "model/base/level.h"
#include "model/ir/mapping.h"

namespace neuristor {

// The accuracy of always answering the commonest label.
[[nodiscard]] double commonest_share(std::span<const int> labels);

// False if the 95% interval of an accuracy reaches down to that share.
[[nodiscard]] bool beats_commonest(double accuracy, int samples, double share);

// Gives whether it warned. There may be fewer classes than labels. The steps of one recording are
// not independent, so where they stream, the sampling error is that of the `samples`.
bool doubt_accuracy(Level level, std::span<const int> classes, std::vector<int> labels,
                    int samples = 0);

void doubt_silence(Level level, std::int64_t silent_samples, std::int64_t samples,
                   std::string_view symptom = "no output spiked", std::string_view advice = "");

void doubt_programming(const WriteReport& writes);

// Of cells that are used beyond what was measured, or beyond what the model of a read can do.
void doubt_cells(const MappedNetwork& chip, const TileSettings& settings);

}  // namespace neuristor
