#include "model/frontend/toml/toml_file.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <utility>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/unicode.h"

namespace neuristor {
namespace {

// Stores a value in a key's target, if it is of the right kind and in range.
struct Assign {
  const Key& key;
  const toml::node& value;
  std::string_view place;

  [[nodiscard]] Error expected(std::string_view what) const {
    std::string found = value.is_table() ? "a table" : toml_text(value);
    if (value.is_floating_point()) found = fmt::format("{}", value.ref<double>());
    return Error("{}: {} is {:.200}, expected {}", place, key.name, found, what);
  }

  [[nodiscard]] bool in_range(double number) const {
    return number >= key.lowest && number <= key.highest;
  }

  [[nodiscard]] std::optional<std::int64_t> whole_number(const toml::node& node) const {
    const double number = node.is_integer() ? static_cast<double>(node.ref<std::int64_t>())
                                            : node.value_exact<double>().value_or(NAN);
    if (!in_range(number) || number != std::floor(number)) return std::nullopt;
    return node.value<std::int64_t>();
  }

  template <std::integral Integer>
  void operator()(Integer* target) const {
    const std::optional<std::int64_t> number = whole_number(value);
    if (!number) {
      throw expected(fmt::format("a whole number from {:.0f} to {:.0f}", key.lowest, key.highest));
    }
    *target = static_cast<Integer>(*number);
  }

  void operator()(double* target) const {
    const double number = value.value<double>().value_or(NAN);
    if (!in_range(number)) {
      throw expected(fmt::format("a number from {:g} to {:g}", key.lowest, key.highest));
    }
    *target = number;
  }

  void operator()(std::string* target) const {
    if (!value.is_string()) throw expected("text in quotes");
    *target = restore_stray_bytes(value.ref<std::string>());
  }

  // A column may be named by its number.
  void operator()(std::vector<std::string>* target) const {
    constexpr const char* kNames = R"(a list of names, such as ["a", "b"])";
    if (!value.is_array()) throw expected(kNames);
    target->clear();
    for (const toml::node& name : *value.as_array()) {
      if (!name.is_string() && !name.is_integer()) throw expected(kNames);
      target->push_back(name.is_string() ? name.ref<std::string>() : toml_text(name));
    }
  }

  void operator()(bool* target) const {
    if (!value.is_boolean()) throw expected("true or false");
    *target = value.ref<bool>();
  }

  template <typename Number>
  void operator()(std::vector<Number>* target) const {
    constexpr bool kWhole = std::integral<Number>;
    const bool has_switches = kWhole && key.highest == 1;
    const std::string what = has_switches
                                 ? "a list of true and false"
                                 : fmt::format("a list of {}numbers from {:g} to {:g}",
                                               kWhole ? "whole " : "", key.lowest, key.highest);
    if (has_switches && value.is_boolean()) {
      *target = {static_cast<Number>(value.ref<bool>())};
      return;
    }
    if (!value.is_array() || (value.as_array()->empty() && !key.may_be_empty)) throw expected(what);
    target->clear();
    for (const toml::node& element : *value.as_array()) {
      if (has_switches && element.is_boolean()) {
        target->push_back(element.ref<bool>());
        continue;
      }
      const double number = element.value<double>().value_or(NAN);
      if (!in_range(number) || (kWhole && !whole_number(element))) throw expected(what);
      target->push_back(static_cast<Number>(number));
    }
  }

  void operator()(const Choice& choice) const {
    const auto found = std::ranges::find(choice.names, lower_case(value.value_or(std::string())));
    if (found == choice.names.end()) {
      throw expected(fmt::format("one of: {}", fmt::join(choice.names, ", ")));
    }
    choice.set(static_cast<int>(found - choice.names.begin()));
  }
};

// A run's names of columns may have any number of dots. Only the plainest kind of text is taken
// out, since a mistake about where text ends would hide keys.
std::string without_quoted_text(std::string_view text) {
  if (text.find(R"(""")") != std::string::npos || text.find("'''") != std::string::npos) {
    return std::string(text);
  }
  std::string rest;
  for (const std::string_view line : lines_of(text)) {
    bool is_quoted = false;
    std::size_t at = 0;
    for (; at < line.size() && (is_quoted || (line[at] != '#' && line[at] != '\'')); ++at) {
      if (line[at] == '"') is_quoted = !is_quoted;
      if (!is_quoted) rest += line[at];
      if (is_quoted && line[at] == '\\') ++at;
    }
    rest.append(line.substr(std::min(at, line.size()))) += '\n';
  }
  return rest;
}

// No fewer than the dots that join the parts of keys, but for one in each key.
int dots_outside_numbers(std::string_view text) {
  const auto is_digit = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  int dots = 0;
  bool is_first = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (std::string_view(",=\n").find(text[at]) != std::string_view::npos) is_first = true;
    if (text[at] != '.') continue;
    if (!std::exchange(is_first, false) || !is_digit(at - 1) || !is_digit(at + 1)) ++dots;
  }
  return dots;
}

}  // namespace

// toml++ limits the depth of brackets. A key of enough parts would overflow its stack.
toml::table parse_toml(std::string_view text, std::string_view place) {
  constexpr int kMostDots = 2000;
  if (dots_outside_numbers(without_quoted_text(text)) > kMostDots) {
    throw Error("{}: is nested too deeply: it has more than {} dots outside numbers", place,
                kMostDots);
  }
  return toml::parse(text);
}

toml::table parse_file(const fs::path& path) {
  constexpr std::size_t kLimitBytes = 1 << 23;  // A run's has a name and a scale for each input.
  try {
    const std::string text = read_text_file(path, kLimitBytes);
    if (trim(text).empty()) throw Error("{}: is empty", path.string());
    return parse_toml(text, path.string());
  } catch (const toml::parse_error& failure) {
    throw Error("{}:{}:{}: not valid TOML: {}", path.string(), failure.source().begin.line,
                failure.source().begin.column, failure.description());
  }
}

Assignments flatten(const toml::table& file) {
  Assignments assignments;
  for (const auto& [section, content] : file) {
    if (!content.is_table()) {
      assignments.emplace_back(section.str(), &content);
      continue;
    }
    for (const auto& [name, value] : *content.as_table()) {
      assignments.emplace_back(fmt::format("{}.{}", section.str(), name.str()), &value);
    }
  }
  return assignments;
}

std::string toml_text(const toml::node& node) {
  std::ostringstream text;
  text << toml::toml_formatter(node, toml::format_flags::allow_unicode_strings);
  return text.str();
}

const Key& find_key(const std::vector<Key>& keys, std::string_view name, std::string_view place) {
  const auto found = std::ranges::find_if(keys, [&](const Key& key) {
    return key.name.size() == name.size() && lower_case(key.name) == lower_case(name);
  });
  if (found != keys.end()) return *found;
  std::vector<std::string> names;
  std::vector<std::string> in_other_sections;
  const auto last_part = [](std::string_view full) {
    return lower_case(full.substr(full.rfind('.') + 1));
  };
  for (const Key& key : keys) {
    names.push_back(key.name);
    if (last_part(key.name) == last_part(name)) in_other_sections.push_back(key.name);
  }
  throw Error("{}: unknown key {:.200}; did you mean {}?", place, name,
              nearest(name, in_other_sections.empty() ? names : in_other_sections));
}

void assign(const Key& key, const toml::node& value, std::string_view place) {
  std::visit(Assign{key, value, place}, key.target);
}

}  // namespace neuristor
