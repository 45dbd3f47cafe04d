// A result's values as summaries print them.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>

#include "model/base/text.h"
#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] inline std::string text(const Json& value) { return value.get<std::string>(); }
[[nodiscard]] inline std::string percent(const Json& value) {
  return fmt::format("{:.2f}%", 100 * value.get<double>());
}
[[nodiscard]] inline std::string number(const Json& value) {
  return fmt::format("{:.4g}", value.get<double>());
}
[[nodiscard]] inline std::string count(const Json& value) {
  return fmt::to_string(fmt::group_digits(value.get<std::int64_t>()));
}

[[nodiscard]] inline std::string plain(const Json& value) {
  return value.is_string() ? text(value) : value.dump();
}

[[nodiscard]] inline std::string verdict(const Json& verify) {
  const Json saturations = verify.value("saturations", Json(0));
  return verify["mismatches"] == 0
             ? fmt::format("PASS: no mismatch in {} cycles{}", count(verify["cycles"]),
                           saturations == 0
                               ? ""
                               : ", with " + counted(saturations.get<std::size_t>(), "saturation"))
             : fmt::format("FAIL: mismatch in cycle {}", verify["first_mismatch"]["cycle"].dump());
}

}  // namespace neuristor
