#include "model/frontend/toml/device_sources.h"

#include <fmt/ranges.h>

#include <algorithm>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/measure/measurement_files.h"
#include "model/measure/relaxation_fit.h"

namespace neuristor {

std::vector<std::string> device_presets() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(bundled("model/device/presets"))) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem().string());
  }
  std::ranges::sort(names);
  return names;
}

fs::path preset_file(const std::string& name) {
  const std::vector<std::string> names = device_presets();
  if (std::ranges::count(names, lower_case(name)) == 0)
    throw Error("there is no device preset \"{:.100}\"; there are: {}", name,
                fmt::join(names, ", "));
  return bundled("model/device/presets") / (lower_case(name) + ".toml");
}

std::vector<double> relaxation_in(const fs::path& path) {
  Measurements measurements = read_measurements({&path, 1});
  if (measurements.retention.empty()) {
    throw Error(
        "{}: is no table of retention, which needs a column of times and one or more of readings; "
        "see what it is with: neuristor device fit {}",
        path.string(), shell_quote(path.string()));
  }
  for (const std::string& assumption : measurements.assumptions.texts()) {
    if (assumption.find("taken as retention") == std::string::npos) WarningLog::add(assumption);
  }
  Verdict verdict;
  RelaxationFit fit = fit_relaxation(measurements, verdict);
  if (verdict.grade != Grade::kGood) warn("{}: {}", path.string(), verdict.reasons.back());
  return std::move(fit.table);
}

}  // namespace neuristor
