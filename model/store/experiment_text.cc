#include "neuristor/store/experiment_text.h"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <sstream>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"

namespace neuristor {
namespace {

std::string toml_text(const toml::node& node) {
  std::ostringstream text;
  text << toml::toml_formatter(node, toml::format_flags::allow_unicode_strings);
  return text.str();
}

// Stores a value in a key's target, if it is of the right kind and in range.
struct Assign {
  const Key& key;
  const toml::node& value;
  std::string_view place;

  [[nodiscard]] Error expected(std::string_view what) const {
    std::string found = value.is_table() ? "a table" : toml_text(value);
    if (value.is_floating_point()) found = fmt::format("{}", value.ref<double>());
    return Error("{}: {} is {}, expected {}", place, key.name, found, what);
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
    *target = value.ref<std::string>();
  }

  void operator()(bool* target) const {
    if (!value.is_boolean()) throw expected("true or false");
    *target = value.ref<bool>();
  }

  template <typename Number>
  void operator()(std::vector<Number>* target) const {
    constexpr bool kWhole = std::integral<Number>;
    const std::string what = fmt::format("a list of {}numbers from {:g} to {:g}",
                                         kWhole ? "whole " : "", key.lowest, key.highest);
    if (!value.is_array() || (value.as_array()->empty() && !key.may_be_empty)) throw expected(what);
    target->clear();
    for (const toml::node& element : *value.as_array()) {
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

struct Format {
  template <typename Number>
  std::string operator()(Number* number) const {
    return fmt::format("{}", *number);  // The shortest text that reads back exactly.
  }
  std::string operator()(std::string* text) const { return toml_text(toml::value(*text)); }
  template <typename Number>
  std::string operator()(std::vector<Number>* list) const {
    return fmt::format("[{}]", fmt::join(*list, ", "));
  }
  std::string operator()(const Choice& choice) const {
    return fmt::format("\"{}\"", choice.names[choice.get()]);
  }
};

const Key& find_key(const std::vector<Key>& keys, std::string_view name, std::string_view place) {
  std::vector<std::string> names;
  std::vector<std::string> in_other_sections;
  const auto last_part = [](std::string_view full) {
    return lower_case(full.substr(full.rfind('.') + 1));
  };
  for (const Key& key : keys) {
    if (lower_case(key.name) == lower_case(name)) return key;
    names.push_back(key.name);
    if (last_part(key.name) == last_part(name)) in_other_sections.push_back(key.name);
  }
  throw Error("{}: unknown key {}; did you mean {}?", place, name,
              nearest(name, in_other_sections.empty() ? names : in_other_sections));
}

std::optional<toml::table> parse_value(std::string_view text) {
  try {
    toml::table parsed = toml::parse(fmt::format("value = {}", text));
    if (parsed.size() == 1) return parsed;
    return std::nullopt;
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

// What is not TOML is taken as text, and Assign then says what it expected instead.
toml::table override_value(const Key& key, std::string_view text) {
  std::optional<toml::table> parsed;
  const bool is_list = std::holds_alternative<std::vector<int>*>(key.target) ||
                       std::holds_alternative<std::vector<double>*>(key.target);
  if (is_list && !text.starts_with('[')) {
    parsed = parse_value(fmt::format("[{}]", text));
  } else if (std::holds_alternative<double*>(key.target) && text.starts_with('.')) {
    parsed = parse_value(fmt::format("0{}", text));
  } else if (!std::holds_alternative<std::string*>(key.target) || text.starts_with('"')) {
    parsed = parse_value(text);
  }
  return parsed.value_or(toml::table{{"value", text}});
}

toml::table parse_file(const fs::path& path) {
  constexpr std::size_t kLimitBytes = 1 << 16;
  try {
    const std::string text = read_text_file(path, kLimitBytes);
    if (trim(text).empty()) throw Error("{}: is empty", path.string());
    return toml::parse(text);
  } catch (const toml::parse_error& failure) {
    throw Error("{}:{}:{}: not valid TOML: {}", path.string(), failure.source().begin.line,
                failure.source().begin.column, failure.description());
  }
}

// Not a setting but an instruction: the named file's keys are taken in, so a run stands alone.
bool is_device_file(std::string_view name) { return lower_case(name) == "device.file"; }

using Assignments = std::vector<std::pair<std::string, const toml::node*>>;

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

void assign_all(Experiment& experiment, const Assignments& assignments, const fs::path& path) {
  const std::vector<Key> keys = keys_of(experiment);
  std::set<std::string> seen;
  for (const auto& [name, value] : assignments) {
    const std::string place = fmt::format("{}:{}", path.string(), value->source().begin.line);
    const Key& key = find_key(keys, name, place);
    if (!seen.insert(key.name).second) throw Error("{}: {} is set twice", place, key.name);
    std::visit(Assign{key, *value, place}, key.target);
  }
}

void apply_device_file(Experiment& experiment, const fs::path& path) {
  assign_all(experiment, flatten(parse_file(path)), path);
}

}  // namespace

Experiment read_experiment(const fs::path& path) {
  const toml::table file = parse_file(path);
  const fs::path folder = fs::absolute(path).parent_path();
  Experiment experiment;
  Assignments assignments = flatten(file);
  std::erase_if(assignments, [&](const auto& assignment) {
    if (!is_device_file(assignment.first) || !assignment.second->is_string()) return false;
    apply_device_file(experiment, folder / assignment.second->template ref<std::string>());
    return true;
  });
  assign_all(experiment, assignments, path);
  if (!experiment.data.path.empty()) experiment.data.path = folder / experiment.data.path;
  return experiment;
}

void apply_override(Experiment& experiment, std::string_view assignment) {
  const std::string place = fmt::format("--set {}", assignment);
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) throw Error("{}: expected section.key=value", place);
  if (is_device_file(trim(assignment.substr(0, equals)))) {
    apply_device_file(experiment, trim(assignment.substr(equals + 1)));
    return;
  }
  const std::vector<Key> keys = keys_of(experiment);
  const Key& key = find_key(keys, trim(assignment.substr(0, equals)), place);
  const toml::table value = override_value(key, trim(assignment.substr(equals + 1)));
  std::visit(Assign{key, value.at("value"), place}, key.target);
}

std::vector<Entry> entries_of(Experiment experiment) {
  std::vector<Entry> entries;
  for (const Key& key : keys_of(experiment)) {
    entries.push_back({key.name, std::visit(Format(), key.target), key.stage});
  }
  return entries;
}

std::vector<std::string> assignments_of(const std::vector<Entry>& entries) {
  std::vector<std::string> list;
  list.reserve(entries.size());
  for (const Entry& entry : entries) list.push_back(entry.assignment());
  return list;
}

std::vector<Entry> changes_from(const Experiment& base, const Experiment& experiment) {
  const std::vector<Entry> unchanged = entries_of(base);
  std::vector<Entry> changes = entries_of(experiment);
  std::erase_if(changes, [&](const Entry& entry) {
    return std::ranges::find(unchanged, entry) != unchanged.end();
  });
  return changes;
}

std::string to_toml(const std::vector<Entry>& entries) {
  std::string text;
  std::string section;
  for (const Entry& entry : entries) {
    const std::size_t dot = entry.key.find('.');
    if (dot != std::string::npos && entry.key.substr(0, dot) != section) {
      section = entry.key.substr(0, dot);
      text += fmt::format("\n[{}]\n", section);
    }
    text += fmt::format("{} = {}\n", entry.key.substr(dot + 1), entry.value);
  }
  return text;
}

}  // namespace neuristor
