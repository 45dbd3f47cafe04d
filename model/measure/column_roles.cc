#include "model/measure/column_roles.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// "Pulse_Width2 (µs)" has pulse, width, 2 and us. Micro and omega come in several encodings.
class HeadingWords {
 public:
  explicit HeadingWords(std::string heading) {
    for (const char* micro : {"\u00B5", "\u03BC"}) replace_all(heading, micro, "u");
    for (const char* omega : {"\u03A9", "\u2126"}) replace_all(heading, omega, "ohm");
    int last_kind = 0;
    for (const unsigned char letter : heading) {
      const int kind = (std::isalpha(letter) != 0 ? 1 : 0) + (std::isdigit(letter) != 0 ? 2 : 0);
      if (kind != 0 && kind != last_kind) as_typed_.emplace_back();
      if (kind != 0) as_typed_.back() += static_cast<char>(letter);
      last_kind = kind;
    }
    for (const std::string& word : as_typed_) words_.push_back(lower_case(word));
  }

  [[nodiscard]] const std::vector<std::string>& all() const { return words_; }
  [[nodiscard]] bool has(std::initializer_list<std::string_view> names) const {
    return std::ranges::find_first_of(words_, names) != words_.end();
  }
  [[nodiscard]] bool has_part(std::initializer_list<std::string_view> parts) const {
    return std::ranges::find_first_of(words_, parts,
                                      [](const std::string& word, std::string_view part) {
                                        return word.find(part) != std::string::npos;
                                      }) != words_.end();
  }
  // Only its letter case tells mS from ms.
  [[nodiscard]] bool ends_in(std::initializer_list<std::string_view> units) const {
    return !as_typed_.empty() && is_one_of(as_typed_.back(), units);
  }
  [[nodiscard]] bool has_number() const {
    return std::ranges::any_of(words_, [](const std::string& word) { return word[0] <= '9'; });
  }

 private:
  std::vector<std::string> as_typed_;
  std::vector<std::string> words_;
};

bool names_a_cell(const HeadingWords& words) {
  return words.has({"cell", "cells", "device", "devices", "dev", "dut", "addr", "address",
                    "wordline", "bitline", "row", "column", "col", "id", "die"});
}

std::optional<Role> reading_named_by(const HeadingWords& words) {
  if (words.has({"normalised", "normalized", "norm", "au", "weight"}) ||
      (words.has({"a"}) && words.has({"u"})))
    return Role::kNormalised;
  if (words.has_part({"resistance", "ohm"}) || words.has({"r", "ri", "rf", "res"}))
    return Role::kResistance;
  if (words.has_part({"conductance", "siemens"}) || words.has({"g", "gi", "gf", "cond"}))
    return Role::kConductance;
  // Parameter analysers put the terminal first, as in AI and DrainV.
  if (words.has_part({"current"}) || words.has({"i", "iread", "ids", "ai", "draini"}))
    return Role::kCurrent;
  return std::nullopt;
}

Role count_named_by(const HeadingWords& words) {
  if (words.has({"pulse", "pulses", "index", "item", "step", "point", "n", "number", "no"}) &&
      !names_a_cell(words) && !words.has({"cycle"}))
    return Role::kIndex;
  if (words.has_number() || words.has({"cells", "devices", "cycles"})) return Role::kUnnamed;
  if (names_a_cell(words)) return Role::kCell;
  return words.has({"cycle", "sweep", "ramp", "run"}) ? Role::kCycle : Role::kUnnamed;
}

Role role_of(const HeadingWords& words) {
  if (words.has({"skip", "ignore", "target", "std", "stdev", "sigma", "error", "err", "delta",
                 "change", "compliance", "limit", "gate", "wl", "temperature", "temp", "tag",
                 "readtag"}))
    return Role::kIgnored;
  if (const std::optional<Role> reading = reading_named_by(words)) return *reading;
  const bool has_volts =
      words.has_part({"volt", "amplitude"}) ||
      words.has({"v", "mv", "vread", "vpulse", "vwrite", "bias", "av", "drainv"});
  if (words.has_part({"read"}) && has_volts) return Role::kReadVolt;
  if (words.has_part({"width", "duration"}) || words.has({"pw"}) ||
      (words.has({"seconds"}) && !words.has({"time"})))
    return words.has_part({"read"}) ? Role::kIgnored : Role::kWidth;
  if (words.has_part({"time"}) || words.has({"t", "age"})) return Role::kTime;
  if (has_volts && !words.ends_in({"S", "mS", "uS", "nS", "A", "mA", "uA", "nA"}))
    return Role::kVolt;
  if (words.ends_in({"S", "mS", "uS", "nS"})) return Role::kConductance;
  if (words.all().size() > 1 && words.ends_in({"A", "mA", "uA", "nA", "pA"})) return Role::kCurrent;
  return count_named_by(words);
}

std::map<std::string, double> units_of(Role role) {
  switch (role) {
    case Role::kVolt:
    case Role::kReadVolt:
      return {{"v", 1}, {"volt", 1}, {"volts", 1}, {"mv", 1e-3}};
    case Role::kWidth:
      return {{"s", 1},     {"sec", 1},   {"seconds", 1}, {"ms", 1e-3},
              {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}};
    case Role::kTime:
      return {{"s", 1},        {"sec", 1},   {"seconds", 1},  {"ms", 1e-3}, {"us", 1e-6},
              {"ns", 1e-9},    {"min", 60},  {"minutes", 60}, {"h", 3600},  {"hr", 3600},
              {"hours", 3600}, {"d", 86400}, {"days", 86400}};
    case Role::kCurrent:
      return {{"a", 1}, {"amps", 1}, {"ma", 1e-3}, {"ua", 1e-6}, {"na", 1e-9}, {"pa", 1e-12}};
    case Role::kResistance:
      return {{"ohm", 1}, {"ohms", 1},   {"kohm", 1e3},  {"kohms", 1e3},
              {"k", 1e3}, {"mohm", 1e6}, {"mohms", 1e6}, {"gohm", 1e9}};
    case Role::kConductance:
      return {{"s", 1}, {"siemens", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}};
    default:
      return {};
  }
}

}  // namespace

MeasuredColumn column_headed(const std::string& heading, const std::string& file) {
  const HeadingWords words(heading);
  MeasuredColumn column{.role = heading == "-" ? Role::kIgnored : role_of(words),
                        .is_before = words.has({"before", "initial", "start", "ri", "gi"}),
                        .is_a_cell = names_a_cell(words),
                        .heading = heading};
  const std::map<std::string, double> units = units_of(column.role);
  for (const std::string& word : words.all()) {
    if (const auto unit = units.find(word); unit != units.end()) column.scale = unit->second;
  }
  const std::size_t bracket = heading.find_last_of("([");
  if (column.scale > 0 || units.empty() || column.role == Role::kTime ||
      bracket == std::string::npos)
    return column;
  if (const HeadingWords inside(heading.substr(bracket));
      inside.has_number() || words.has({"abs"}) ||
      inside.has({"before", "after", "set", "reset", "up", "down"}))
    return column;
  throw Error("{}: the column \"{}\" has an unknown unit; name the columns with --columns", file,
              heading);
}

}  // namespace neuristor
