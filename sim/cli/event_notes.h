// The lines that the summary of `data` adds for events.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

// What was chosen or passed over, and the size that a network needs. Empty for other data.
[[nodiscard]] std::string event_notes(const Json& result);

}  // namespace neuristor
