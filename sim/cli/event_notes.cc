#include "sim/cli/event_notes.h"

#include <fmt/ranges.h>

#include <vector>

#include "model/events/event_settings.h"

namespace neuristor {

std::string event_notes(const Json& result) {
  if (!result.contains("pool")) return "";
  std::string notes;
  const Json choices = result.value("read_as", Json::object());
  for (const auto& [key, value] : choices.items()) {
    notes += fmt::format("read as events.{}={}\n", key, value.get<std::string>());
  }
  const auto add_list = [&](const char* key, const char* heading) {
    if (!result.contains(key)) return;
    notes += fmt::format("{}: {}\n", heading,
                         fmt::join(result[key].get<std::vector<std::string>>(), ", "));
  };
  add_list("other_streams", "streams passed over");
  add_list("class_names", "classes");
  const EventSettings usual;
  const int pool = result["pool"];
  const double bin_ms = result.value("bin_ms", usual.bin_ms);
  if (!result.contains("splits") && pool == usual.pool && bin_ms == usual.bin_ms) return notes;
  notes += fmt::format("{} inputs at events.pool={}", result["inputs"].get<int>(), pool);
  if (result.contains("bins")) {
    notes += fmt::format(", and {} bins at events.bin_ms={}", result["bins"].get<std::int64_t>(),
                         bin_ms);
  }
  return notes + "\n";
}

}  // namespace neuristor
