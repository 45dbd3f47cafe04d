// Reading TOML files of "section.key" settings. Only this folder's sources include it.
#pragma once

#include <toml++/toml.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/frontend/toml/schema.h"

namespace neuristor {

using Assignments = std::vector<std::pair<std::string, const toml::node*>>;

// Throws toml::parse_error, or an Error that starts with `place`.
[[nodiscard]] toml::table parse_toml(std::string_view text, std::string_view place);
[[nodiscard]] toml::table parse_file(const std::filesystem::path& path);

// The result points into the file.
[[nodiscard]] Assignments flatten(const toml::table& file);

[[nodiscard]] std::string toml_text(const toml::node& node);

// Each throws an Error that starts with `place`: the first for an unknown name, and the second for
// a value of the wrong kind or out of range.
[[nodiscard]] const Key& find_key(const std::vector<Key>& keys, std::string_view name,
                                  std::string_view place);
void assign(const Key& key, const toml::node& value, std::string_view place);

}  // namespace neuristor
