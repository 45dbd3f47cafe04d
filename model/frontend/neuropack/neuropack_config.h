// NeuroPack's configuration file: one flat JSON object.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/store/json.h"

namespace neuristor {

// Keys may have any letter case. It notes each default that it gives, and each key that nobody
// asked for. A value of the wrong kind, or out of range, is an Error with its line.
class NeuroPackConfig {
 public:
  struct Range {
    double lowest;
    double highest;
    bool is_whole = false;
  };

  explicit NeuroPackConfig(const std::filesystem::path& path);

  [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }

  // Without a default, a missing key is an Error. False and true are 0 and 1.
  [[nodiscard]] double number(const std::string& key, std::optional<double> usual, Range range);
  [[nodiscard]] std::vector<double> list(const std::string& key, const std::vector<double>& usual,
                                         Range range);

  // "FILE:LINE", or just the file if it lacks the key.
  [[nodiscard]] std::string place(const std::string& key) const;

  void note(std::string text) { notes_.push_back(std::move(text)); }
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  [[nodiscard]] double checked(const std::string& key, const Json& value, Range range) const;

  std::filesystem::path path_;
  std::string lower_text_;
  Json values_ = Json::object();  // By their keys in capitals.
  std::set<std::string> asked_;
  std::vector<std::string> defaults_;
  std::vector<std::string> notes_;
};

}  // namespace neuristor
