// Events as tonic, SpikingJelly, faery, aedat and dv-processing save them with NumPy.
#pragma once

#include <string>
#include <string_view>

#include "model/events/recording.h"

namespace neuristor {

// The fields x, y, p and t in us, by any of their usual names, or else the columns x, y, p and t in
// ms. Without y, it is a row of channels.
[[nodiscard]] Recording parse_event_npy(std::string_view bytes, const std::string& name,
                                        const ReadSettings& settings);

// An array for each of those fields, or one that has them all, or else `frames`: counts by frame,
// polarity, row and column.
[[nodiscard]] Recording parse_event_npz(std::string_view bytes, const std::string& name,
                                        const ReadSettings& settings);

// In the form that parse_event_npz reads.
[[nodiscard]] std::string event_npz_bytes(const Recording& recording);

}  // namespace neuristor
