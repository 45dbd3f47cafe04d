// The syntax of a Liberty file: groups of attributes and further groups.
#pragma once

#include <cstdint>
#include <map>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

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
  // The attribute's first value, or nothing.
  [[nodiscard]] std::string text(std::string_view attribute) const;
  // Every number in the attribute's values. Throws an Error for anything else in them.
  [[nodiscard]] std::vector<double> numbers(std::string_view attribute) const;
  [[nodiscard]] double number(std::string_view attribute, double otherwise) const;
};

// The file's library group. Throws an Error with the line of a fault.
[[nodiscard]] LibertyGroup parse_liberty(std::string_view text, const std::string& file);

// Bit n of a truth table is the function's value when its variables are the bits of n.
using TruthTable = std::uint64_t;
using TruthTables = std::map<std::string, TruthTable, std::less<>>;
inline constexpr int kMostVariables = 6;

[[nodiscard]] TruthTable variable_table(int index);

// Evaluates a function such as "!(A B + C)". Throws an Error, which starts with `place`, if it is
// malformed or names anything but the variables.
[[nodiscard]] TruthTable evaluate_function(std::string_view function, const TruthTables& variables,
                                           std::string_view place);

}  // namespace neuristor
