#include "model/frontend/nir/nir_metadata.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "model/backend/nodes/graph_settings.h"

namespace neuristor {
namespace {

constexpr const char* kGraphMetadata = "/node/metadata";
constexpr const char* kSettings = "/node/metadata/neuristor";
constexpr const char* kSamples = "/node/metadata/neuristor_samples";

bool is_metadata(const Hdf5Tree& tree, const std::string& path) {
  return path.starts_with("/node/") && path.ends_with("/metadata") &&
         tree.at(path.substr(0, path.rfind('/'))).contains("type");
}

// By way of text, so that a float's 0.001 is the step that its writer typed.
std::optional<double> step_in(const Hdf5Dataset& value) {
  if (value.numbers.size() + value.texts.size() != 1) return std::nullopt;
  std::string text = value.texts.empty() ? fmt::to_string(value.numbers[0]) : value.texts[0];
  if (value.type == Hdf5Dataset::Type::kFloat32) {
    text = fmt::to_string(static_cast<float>(value.numbers[0]));
  }
  double dt_s = 0;
  const char* end = text.data() + text.size();
  const bool is_step = std::from_chars(text.data(), end, dt_s).ptr == end &&
                       dt_s >= kShortestStep_s && dt_s <= kLongestStep_s;
  return is_step ? std::optional(dt_s) : std::nullopt;
}

bool is_writable(const Hdf5Dataset& dataset) {
  double count = 1;
  for (const int size : dataset.shape) count *= size;
  const auto is_exact = [](double whole) { return std::abs(whole) < 0x1p53; };
  return count == static_cast<double>(dataset.numbers.size() + dataset.texts.size()) &&
         (dataset.type != Hdf5Dataset::Type::kInteger ||
          std::ranges::all_of(dataset.numbers, is_exact));
}

}  // namespace

std::optional<double> stated_step_s(const Hdf5Tree& tree, std::vector<std::string>& guesses) {
  std::map<std::string, double> steps_s;
  for (const auto& [path, datasets] : tree) {
    if (!datasets.contains("dt") || !is_metadata(tree, path)) continue;
    if (const std::optional<double> dt_s = step_in(datasets.at("dt"))) {
      steps_s[path] = *dt_s;
    } else {
      guesses.push_back(
          fmt::format("{}/dt is ignored, since it is not one number from {:g} to {:g} s", path,
                      kShortestStep_s, kLongestStep_s));
    }
  }
  if (steps_s.empty()) return std::nullopt;
  auto chosen = steps_s.find(kGraphMetadata);
  if (chosen == steps_s.end()) {
    chosen = std::ranges::min_element(steps_s, {}, [](const auto& entry) { return entry.second; });
  }
  const auto other = std::ranges::find_if(
      steps_s, [&](const auto& entry) { return !is_same_time(entry.second, chosen->second); });
  if (other != steps_s.end()) {
    guesses.push_back(fmt::format(
        "{}/dt is {:g} s and {}/dt is {:g} s; all nodes share one step, which is the first of "
        "these unless --dt says otherwise",
        chosen->first, chosen->second, other->first, other->second));
  }
  return chosen->second;
}

void state_step(Hdf5Tree& tree, double dt_s) {
  Hdf5Dataset& stated = tree[kGraphMetadata]["dt"];
  if (step_in(stated) != dt_s) stated = {.numbers = {dt_s}};
}

StatedSettings stated_settings(const Hdf5Tree& tree) {
  StatedSettings settings;
  if (!tree.contains(kSettings)) return settings;
  for (const auto& [key, value] : tree.at(kSettings)) {
    settings[key] =
        value.texts.empty() ? fmt::to_string(fmt::join(value.numbers, ",")) : value.texts[0];
  }
  return settings;
}

void state_settings(Hdf5Tree& tree, const StatedSettings& settings) {
  if (settings.empty() && !tree.contains(kSettings)) return;
  tree[kGraphMetadata].erase("neuristor");
  Hdf5Datasets& stated = tree[kSettings] = {};
  for (const auto& [key, value] : settings) stated[key] = Hdf5Dataset::of_text(value);
}

Hdf5Datasets stated_samples(const Hdf5Tree& tree) {
  return tree.contains(kSamples) ? tree.at(kSamples) : Hdf5Datasets{};
}

void state_samples(Hdf5Tree& tree, Hdf5Datasets samples) {
  tree[kGraphMetadata].erase("neuristor_samples");
  tree[kSamples] = std::move(samples);
}

std::vector<std::string> drop_unwritable(Hdf5Tree& tree) {
  std::vector<std::string> dropped;
  for (auto& group : tree) {
    std::erase_if(group.second, [&](const auto& member) {
      if (is_writable(member.second)) return false;
      dropped.push_back(fmt::format("{}/{}", group.first, member.first));
      return true;
    });
  }
  return dropped;
}

}  // namespace neuristor
