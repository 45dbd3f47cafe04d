// The 5-byte events of N-MNIST's .bin and SLAYER's .bs2 files.
#pragma once

#include <string>
#include <string_view>

#include "model/events/recording.h"

namespace neuristor {

[[nodiscard]] Recording parse_atis(std::string_view bytes, const std::string& name,
                                   const ReadSettings& settings);

}  // namespace neuristor
