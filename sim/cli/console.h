// Progress, news and warnings on standard error.
#pragma once

#include <string>
#include <string_view>

#include "model/base/progress.h"

namespace neuristor {

// On a terminal one status line is redrawn in place. In a log, a line is added every ten seconds.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_status(); }

  [[nodiscard]] Progress begin(std::string_view job);
  void note(std::string_view line);
  void warn(std::string_view text);
  void clear_status();

 private:
  void show_status(const std::string& status);

  bool is_terminal_;
  bool status_shown_ = false;
  Stopwatch since_shown_;
  std::string time_left_;  // Of the job under way.
};

}  // namespace neuristor
