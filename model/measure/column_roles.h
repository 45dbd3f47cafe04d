// What a column of measurements holds, and in which unit, from its heading.
#pragma once

#include <cstdint>
#include <string>

namespace neuristor {

enum class Role : std::uint8_t {
  kIgnored,
  kVolt,
  kWidth,
  kReadVolt,
  kTime,
  kCell,
  kCycle,
  kIndex,
  // The rest are readings. Of several kinds in one file, the last in this list is used.
  kUnnamed,
  kNormalised,
  kCurrent,
  kResistance,
  kConductance,
};

struct MeasuredColumn {
  int index = 0;
  Role role = Role::kUnnamed;
  double scale = 0;        // To V, s, A, ohm or S. It is 0 if the heading has no unit.
  bool is_before = false;  // A reading before the row's pulse.
  bool is_a_cell = false;  // Its readings are those of a cell of its own.
  std::string heading{};
};

// Throws an Error for a unit in brackets that is not known, since that must not pass for SI.
[[nodiscard]] MeasuredColumn column_headed(const std::string& heading, const std::string& file);

}  // namespace neuristor
