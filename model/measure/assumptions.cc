#include "model/measure/assumptions.h"

#include <fmt/ranges.h>

namespace neuristor {

std::set<std::string>& Assumptions::files_of(const std::string& text) {
  for (auto& [known, files] : assumptions_) {
    if (known == text) return files;
  }
  return assumptions_.emplace_back(text, std::set<std::string>{}).second;
}

std::vector<std::string> Assumptions::texts() const {
  std::vector<std::string> texts;
  for (const auto& [text, files] : assumptions_) {
    if (files.empty()) {
      texts.push_back(text);
    } else if (files.size() <= 2) {
      texts.push_back(fmt::format("{}: {}", fmt::join(files, " and "), text));
    } else {
      texts.push_back(
          fmt::format("{} and {} other files: {}", *files.begin(), files.size() - 1, text));
    }
  }
  return texts;
}

}  // namespace neuristor
