// Events as tonic and SpikingJelly save them with NumPy.
#pragma once

#include <string>
#include <string_view>

#include "neuristor/events/recording.h"

namespace neuristor {

// The fields x, y, p and t in us, or else the columns x, y, p and t in ms.
[[nodiscard]] Recording parse_event_npy(std::string_view bytes, const std::string& name);

// The arrays x, y, p and t in us, or else `frames`: counts by frame, polarity, row and column.
[[nodiscard]] Recording parse_event_npz(std::string_view bytes, const std::string& name);

// In the form that parse_event_npz reads.
[[nodiscard]] std::string event_npz_bytes(const Recording& recording);

}  // namespace neuristor
