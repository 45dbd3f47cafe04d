// What an event recording or an event data set holds, for the command `data`.
#pragma once

#include <optional>

#include "model/events/event_settings.h"
#include "model/store/json.h"
#include "sim/flow/io/output_file.h"

namespace neuristor {

// With a path in `out`, also writes its events as npz.
[[nodiscard]] Json describe_recording(const fs::path& path, const EventSettings& settings,
                                      const OutputFile& out);

// Of a folder, an archive or a Heidelberg file. Nothing if it holds no event data set.
[[nodiscard]] std::optional<Json> describe_event_set(const fs::path& place,
                                                     const EventSettings& settings);

}  // namespace neuristor
