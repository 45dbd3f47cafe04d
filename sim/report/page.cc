#include "sim/report/page.h"

#include "model/base/bundled.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"

namespace neuristor {

// The data is the only part that users have a hand in, and with no "<" it cannot end its element.
std::string page_with(Json data, std::initializer_list<const char*> scripts) {
  data["version"] = NEURISTOR_VERSION;
  data["warnings"] = WarningLog::so_far();
  constexpr std::size_t kPartLimitBytes = 1 << 22;
  const auto part = [](const char* name) {
    return read_file(bundled("sim/report/page") / name, kPartLimitBytes);
  };
  std::string json = data.dump(-1, ' ', false, Json::error_handler_t::replace);
  replace_all(json, "<", "\\u003c");
  std::string script = part("elements.js") + part("plots.js");
  for (const char* name : scripts) script += part(name);
  return fmt::format(fmt::runtime(part("page.html")), fmt::arg("style", part("page.css")),
                     fmt::arg("library", read_file(bundled("chart.min.js"), kPartLimitBytes)),
                     fmt::arg("script", script), fmt::arg("data", json));
}

}  // namespace neuristor
