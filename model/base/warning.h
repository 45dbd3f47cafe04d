// The one way to say that work went on, but that its result may not be what the user expects.
#pragma once

#include <fmt/format.h>

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace neuristor {

// While one lives, it collects this thread's warnings. A file may be read several times for one
// command, so each text is kept once. A log hides the one that was there before it.
class WarningLog {
 public:
  using Listener = std::function<void(std::string_view)>;

  // The listener hears of each warning at once.
  explicit WarningLog(Listener listener = {});
  WarningLog(const WarningLog&) = delete;
  WarningLog& operator=(const WarningLog&) = delete;
  ~WarningLog();

  // Gives it to the newest log. With none, it goes to standard error, so that it is never lost.
  static void add(std::string text);
  // Those of the newest log, in the order that they came.
  [[nodiscard]] static std::vector<std::string> so_far();

 private:
  Listener listener_;
  std::vector<std::string> texts_;
  WarningLog* hidden_;
};

// Like an Error's message, the text names the place, the cause and the way out. Tasks of
// parallel_for do not warn, since their order varies: they count, and their caller warns.
template <typename... Args>
void warn(fmt::format_string<Args...> format, Args&&... args) {
  WarningLog::add(fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace neuristor
