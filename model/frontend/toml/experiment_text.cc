#include "model/frontend/toml/experiment_text.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <sstream>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/unicode.h"
#include "model/frontend/toml/device_sources.h"
#include "model/frontend/toml/toml_file.h"
#include "model/learning/triggered/rule_setup.h"

namespace neuristor {
namespace {

struct Format {
  template <typename Number>
  std::string operator()(Number* number) const {
    return fmt::format("{}", *number);  // The shortest text that reads back exactly.
  }
  std::string operator()(std::string* text) const {
    return toml_text(toml::value(escape_stray_bytes(*text)));
  }
  std::string operator()(std::vector<std::string>* list) const {
    std::vector<std::string> quoted;
    for (std::string& name : *list) quoted.push_back((*this)(&name));
    return fmt::format("[{}]", fmt::join(quoted, ", "));
  }
  template <typename Number>
  std::string operator()(std::vector<Number>* list) const {
    return fmt::format("[{}]", fmt::join(*list, ", "));
  }
  std::string operator()(const Choice& choice) const {
    return fmt::format("\"{}\"", choice.names[choice.get()]);
  }
};

std::optional<toml::table> parse_value(const Key& key, std::string_view text) {
  try {
    toml::table parsed = parse_toml(fmt::format("value = {}", escape_stray_bytes(text)), key.name);
    if (parsed.size() == 1) return parsed;
    return std::nullopt;
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

toml::table names_between_commas(std::string_view text) {
  toml::array names;
  std::istringstream list{std::string(text)};
  for (std::string name; std::getline(list, name, ',');) names.push_back(trim(name));
  return toml::table{{"value", names}};
}

// What is not TOML is taken as text, and assign() then says what it expected instead.
toml::table override_value(const Key& key, std::string_view text) {
  if (std::holds_alternative<std::vector<std::string>*>(key.target)) {
    const std::string list = text.starts_with('[') ? std::string(text) : fmt::format("[{}]", text);
    return parse_value(key, list).value_or(names_between_commas(text));
  }
  std::optional<toml::table> parsed;
  const bool is_list = std::holds_alternative<std::vector<int>*>(key.target) ||
                       std::holds_alternative<std::vector<double>*>(key.target);
  if (is_list && !text.starts_with('[')) {
    parsed = parse_value(key, fmt::format("[{}]", text));
  } else if (std::holds_alternative<double*>(key.target) && text.starts_with('.')) {
    parsed = parse_value(key, fmt::format("0{}", text));
  } else if (!std::holds_alternative<std::string*>(key.target) || text.starts_with('"')) {
    parsed = parse_value(key, text);
  }
  return parsed.value_or(toml::table{{"value", text}});
}

// These are no settings but instructions: what they name is taken in, so a run stands alone.
bool is_device_source(std::string_view name) {
  return is_one_of(lower_case(name), {"device.file", "device.preset", "device.relaxation_file"});
}

void make_absolute(const Key& key, const fs::path& folder) {
  if (!key.is_path) return;
  if (std::string& path = *std::get<std::string*>(key.target); !path.empty()) path = folder / path;
}

void assign_all(Experiment& experiment, const Assignments& assignments, const fs::path& path) {
  const std::vector<Key> keys = keys_of(experiment);
  std::set<std::string> seen;
  for (const auto& [name, value] : assignments) {
    const std::string place = fmt::format("{}:{}", path.string(), value->source().begin.line);
    const Key& key = find_key(keys, name, place);
    if (!seen.insert(key.name).second) throw Error("{}: {} is set twice", place, key.name);
    assign(key, *value, place);
    make_absolute(key, fs::absolute(path).parent_path());
  }
}

// What was measured of one model's pulses says nothing of another's.
void forget_pulses(DeviceSettings& device) {
  device.set_V = device.set_us = device.reset_V = device.reset_us = device.asymmetry = 0;
  device.table = device.table_noise_uS = device.pulses = device.imperfections.read_noise_uS = {};
  device.imperfections.range_variation = 0;
}

void apply_device_source(Experiment& experiment, const std::string& key, const std::string& value,
                         const fs::path& folder) {
  if (key == "device.relaxation_file") {
    experiment.tiles.device.imperfections.relaxation =
        value.empty() ? std::vector<double>{} : relaxation_in(folder / value);
    return;
  }
  const fs::path path = key == "device.preset" ? preset_file(value) : folder / value;
  const toml::table file = parse_file(path);
  if (file["device"]["model"] && experiment.tiles.device.set_V != 0)
    forget_pulses(experiment.tiles.device);
  assign_all(experiment, flatten(file), path);
}

}  // namespace

Experiment read_experiment(const fs::path& path) {
  const toml::table file = parse_file(path);
  const fs::path folder = fs::absolute(path).parent_path();
  Experiment experiment;
  Assignments assignments = flatten(file);
  std::erase_if(assignments, [&](const auto& assignment) {
    if (!is_device_source(assignment.first) || !assignment.second->is_string()) return false;
    apply_device_source(experiment, lower_case(assignment.first),
                        assignment.second->template ref<std::string>(), folder);
    return true;
  });
  // It changes the defaults of other keys, so it goes first.
  std::ranges::partition(assignments, [](const auto& assignment) {
    return lower_case(assignment.first) == "neuron.kind";
  });
  assign_all(experiment, assignments, path);
  return experiment;
}

void apply_override(Experiment& experiment, std::string_view assignment) {
  const std::string place = fmt::format("--set {:.200}", assignment);
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) throw Error("{}: expected section.key=value", place);
  if (is_device_source(key_of(assignment))) {
    std::string_view value = trim(assignment.substr(equals + 1));
    if (value.size() > 1 && value.starts_with('"') && value.ends_with('"'))
      value = value.substr(1, value.size() - 2);
    apply_device_source(experiment, key_of(assignment), std::string(value), {});
    return;
  }
  const std::vector<Key> keys = keys_of(experiment);
  const Key& key = find_key(keys, trim(assignment.substr(0, equals)), place);
  const toml::table value = override_value(key, trim(assignment.substr(equals + 1)));
  assign(key, value.at("value"), place);
  make_absolute(key, fs::current_path());
}

std::set<std::string> keys_in_file(const fs::path& path) {
  std::set<std::string> keys;
  const toml::table file = parse_file(path);
  for (const auto& [name, value] : flatten(file)) keys.insert(lower_case(name));
  return keys;
}

std::string key_of(std::string_view assignment) {
  return lower_case(trim(assignment.substr(0, assignment.find('='))));
}

std::vector<Entry> entries_of(Experiment experiment) {
  // Where no device decides it, 0 and the value that it stands for are the same setting.
  const bool follows_device = experiment.has_threshold_neurons() && experiment.has_whole_pulses();
  if (double& range = experiment.threshold.weight_range; range == 0 && !follows_device)
    range = usual_weight_range({}, {});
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
  std::vector<std::string> order{""};  // Keys without a section must come first.
  std::map<std::string, std::string> sections;
  for (const Entry& entry : entries) {
    const std::size_t dot = entry.key.find('.');
    const std::string section = dot == std::string::npos ? "" : entry.key.substr(0, dot);
    if (!section.empty() && !sections.contains(section)) {
      order.push_back(section);
      sections[section] = fmt::format("\n[{}]\n", section);
    }
    sections[section] += fmt::format("{} = {}\n", entry.key.substr(dot + 1), entry.value);
  }
  std::string text;
  for (const std::string& section : order) text += sections[section];
  return text;
}

}  // namespace neuristor
