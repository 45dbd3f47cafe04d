// The syntax of a Liberty file: groups of attributes and further groups.
#pragma once

#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/files.h"

namespace neuristor {

inline constexpr std::size_t kLibertyLimitBytes = std::size_t{512} << 20;

struct LibertyGroup {
  std::string kind;
  std::vector<std::string> names;
  std::string place;  // The file and the line, for messages.
  std::map<std::string, std::vector<std::string>, std::less<>> attributes;
  std::vector<LibertyGroup> groups;

  [[nodiscard]] auto all(std::string_view wanted) const {
    return groups |
           std::views::filter([wanted](const LibertyGroup& group) { return group.kind == wanted; });
  }
  [[nodiscard]] std::string name() const { return names.empty() ? "" : names.front(); }
  // The group of that kind and name, or null.
  [[nodiscard]] const LibertyGroup* find(std::string_view wanted, std::string_view name) const;
  // The attribute's first value, or nothing.
  [[nodiscard]] std::string text(std::string_view attribute) const;
  // Every number in the attribute's values. Throws an Error for anything else in them.
  [[nodiscard]] std::vector<double> numbers(std::string_view attribute) const;
  [[nodiscard]] double number(std::string_view attribute, double otherwise) const;
};

struct LibertyFile {
  LibertyGroup library;
  std::string text;         // With the files that it includes.
  std::string made_name{};  // If it was made from a model: the name to save it under.
};

// The file may be gzipped.
[[nodiscard]] std::string read_liberty_text(const fs::path& file);

// Throws an Error with the line of a fault.
[[nodiscard]] LibertyFile parse_liberty(std::string_view text, const fs::path& file);

}  // namespace neuristor
