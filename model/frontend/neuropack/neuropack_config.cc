#include "model/frontend/neuropack/neuropack_config.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// One of NeuroPack's own samples ends in a comma and an empty string.
bool drop_stray_ending(std::string& text) {
  const std::size_t brace = text.rfind('}');
  if (brace == std::string::npos) return false;
  std::string_view body = trim(std::string_view(text).substr(0, brace));
  if (body.ends_with("\"\"")) body = trim(body.substr(0, body.size() - 2));
  if (!body.ends_with(',')) return false;
  const std::size_t comma = &body.back() - text.data();
  text.erase(comma, brace - comma);
  return true;
}

std::string in_capitals(std::string_view text) {
  std::string capitals;
  for (const unsigned char letter : trim(text)) capitals += static_cast<char>(std::toupper(letter));
  return capitals;
}

}  // namespace

NeuroPackConfig::NeuroPackConfig(const std::filesystem::path& path) : path_(path) {
  constexpr std::size_t kLimitBytes = 1 << 20;
  std::string text = read_text_file(path, kLimitBytes);
  lower_text_ = lower_case(text);
  if (drop_stray_ending(text)) note("the stray text before the last brace is passed over");
  visit_json(text, path, [&](const Json& file) {
    if (!file.is_object()) throw Error("{}: expected one JSON object", path.string());
    constexpr std::size_t kMostKeys = 1000;
    if (file.size() > kMostKeys) {
      throw Error("{}: has {} keys; the limit is {}", path.string(), file.size(), kMostKeys);
    }
    for (const auto& [name, value] : file.items()) {
      const std::string key = in_capitals(name);
      if (has(key)) throw Error("{}: {} is set twice", place(key), key);
      if (!value.is_null()) values_[key] = value;
    }
  });
}

std::string NeuroPackConfig::place(const std::string& key) const {
  const std::size_t at = lower_text_.find('"' + lower_case(key) + '"');
  if (at == std::string::npos) return path_.string();
  return fmt::format("{}:{}", path_.string(),
                     1 + std::ranges::count(std::string_view(lower_text_).substr(0, at), '\n'));
}

double NeuroPackConfig::checked(const std::string& key, const Json& value, Range range) const {
  const Json bare =
      value.is_string() ? Json::parse(lower_case(value.get<std::string>()), nullptr, false) : value;
  double number = NAN;
  if (bare.is_number()) number = bare.get<double>();
  if (bare.is_boolean()) number = bare.get<bool>() ? 1 : 0;
  if (number >= range.lowest && number <= range.highest &&
      (!range.is_whole || number == std::floor(number))) {
    return number;
  }
  throw Error("{}: {} has {:.80}, expected a {}number from {:g} to {:g}", place(key), key,
              value.dump(), range.is_whole ? "whole " : "", range.lowest, range.highest);
}

double NeuroPackConfig::number(const std::string& key, std::optional<double> usual, Range range) {
  asked_.insert(key);
  if (has(key)) return checked(key, values_[key], range);
  if (!usual) throw Error("{}: has no {}, which has no default", path_.string(), key);
  defaults_.push_back(fmt::format("{} = {}", key, *usual));
  return *usual;
}

std::vector<double> NeuroPackConfig::list(const std::string& key, const std::vector<double>& usual,
                                          Range range) {
  asked_.insert(key);
  if (!has(key)) {
    defaults_.push_back(fmt::format("{} = [{}]", key, fmt::join(usual, ", ")));
    return usual;
  }
  std::vector<double> numbers;
  for (const Json& value : values_[key]) numbers.push_back(checked(key, value, range));
  if (numbers.empty() || values_[key].is_object()) {
    throw Error("{}: {} is {:.80}, expected a list of numbers", place(key), key,
                values_[key].dump());
  }
  return numbers;
}

std::vector<std::string> NeuroPackConfig::notes() const {
  std::vector<std::string> notes;
  if (!defaults_.empty()) {
    notes.push_back(fmt::format("defaults for missing keys: {}", fmt::join(defaults_, "; ")));
  }
  std::vector<std::string> missing;
  std::ranges::copy_if(asked_, std::back_inserter(missing),
                       [&](const std::string& key) { return !has(key); });
  std::vector<std::string> unused;
  for (const auto& [key, value] : values_.items()) {
    if (asked_.contains(key)) continue;
    // Unknown keys are legal in NeuroPack, but one that begins like a missing key is suspect.
    const std::string guess = missing.empty() ? "" : nearest(key, missing);
    const bool is_suspect = key.size() > 3 && guess.starts_with(key.substr(0, 3));
    unused.push_back(is_suspect ? fmt::format("{} (did you mean {}?)", key, guess) : key);
  }
  std::ranges::sort(unused);
  if (!unused.empty()) notes.push_back(fmt::format("keys not used: {}", fmt::join(unused, ", ")));
  notes.insert(notes.end(), notes_.begin(), notes_.end());
  return notes;
}

}  // namespace neuristor
