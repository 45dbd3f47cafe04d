// iniVation's AEDAT 2.0, 3.1 and 4.0. Only the polarity events are kept.
#pragma once

#include <string>
#include <string_view>

#include "model/events/recording.h"

namespace neuristor {

inline constexpr std::string_view kAedatMagic = "#!AER-DAT";

[[nodiscard]] Recording parse_aedat(std::string_view bytes, const std::string& name,
                                    const ReadSettings& settings);

}  // namespace neuristor
