// Experiments as TOML files and as "section.key=value" overrides.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/frontend/toml/experiment.h"
#include "model/frontend/toml/schema.h"

namespace neuristor {

// Keys that the file lacks keep their defaults. Relative paths start at the file's folder.
[[nodiscard]] Experiment read_experiment(const std::filesystem::path& path);

// The value is written as in TOML, but needs no quotes around text and no brackets around a list.
void apply_override(Experiment& experiment, std::string_view assignment);

// In lower case.
[[nodiscard]] std::set<std::string> keys_in_file(const std::filesystem::path& path);
[[nodiscard]] std::string key_of(std::string_view assignment);

struct Entry {
  std::string key;
  std::string value;  // As in TOML.
  Stage stage;

  bool operator==(const Entry&) const = default;
  [[nodiscard]] std::string assignment() const { return key + "=" + value; }
};

// Every key, always in the same order.
[[nodiscard]] std::vector<Entry> entries_of(Experiment experiment);

[[nodiscard]] std::vector<std::string> assignments_of(const std::vector<Entry>& entries);

// The entries of `experiment` that differ from those of `base`.
[[nodiscard]] std::vector<Entry> changes_from(const Experiment& base, const Experiment& experiment);

// read_experiment gives the same experiment back, bit for bit.
[[nodiscard]] std::string to_toml(const std::vector<Entry>& entries);
[[nodiscard]] inline std::string to_toml(const Experiment& experiment) {
  return to_toml(entries_of(experiment));
}

}  // namespace neuristor
