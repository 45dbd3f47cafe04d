// What files of measurements did not say, and was taken as given.
#pragma once

#include <fmt/format.h>

#include <set>
#include <string>
#include <vector>

namespace neuristor {

class Assumptions {
 public:
  template <typename... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    files_of(fmt::format(format, std::forward<Args>(args)...));
  }
  template <typename... Args>
  void add_about(const std::string& file, fmt::format_string<Args...> format, Args&&... args) {
    files_of(fmt::format(format, std::forward<Args>(args)...)).insert(file);
  }

  // What holds for many files is said once.
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  std::set<std::string>& files_of(const std::string& text);

  std::vector<std::pair<std::string, std::set<std::string>>> assumptions_;
};

}  // namespace neuristor
