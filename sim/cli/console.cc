#include "sim/cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <optional>

namespace neuristor {
namespace {

std::string duration_text(double duration_s) {
  const auto seconds = std::llround(std::ceil(duration_s));
  if (seconds < 60) return fmt::format("{} s", seconds);
  if (seconds < 3600) return fmt::format("{} min {} s", seconds / 60, seconds % 60);
  return fmt::format("{} h {} min", seconds / 3600, seconds / 60 % 60);
}

// A log that cannot be written is no reason to stop the work.
void print(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Console::Console() : is_terminal_(::isatty(STDERR_FILENO) != 0) {}

Progress Console::begin(std::string_view job) {
  since_shown_ = {};
  // The clock starts at the first report, so that set-up does not distort the estimate.
  return [this, name = std::string(job), stopwatch = Stopwatch(), first_done = std::int64_t{0}](
             std::int64_t done, std::int64_t total) mutable {
    if (done == total) {
      time_left_.clear();
      clear_status();
    } else if (first_done == 0) {
      first_done = done;
      stopwatch = {};
    } else if (done > first_done) {
      const double parts_left =
          static_cast<double>(total - done) / static_cast<double>(done - first_done);
      time_left_ = duration_text(stopwatch.elapsed_s() * parts_left) + " left";
      show_status(fmt::format("{}: {}%, {}", name, 100 * done / total, time_left_));
    }
  };
}

void Console::show_status(const std::string& status) {
  if (since_shown_.elapsed_s() < (is_terminal_ ? 0.2 : 10)) return;
  since_shown_ = {};
  clear_status();
  print(is_terminal_ ? status : status + "\n");
  status_shown_ = is_terminal_;
}

void Console::note(std::string_view line) {
  clear_status();
  since_shown_ = {};
  print(time_left_.empty() ? fmt::format("{}\n", line)
                           : fmt::format("{} ({})\n", line, time_left_));
}

void Console::warn(std::string_view text) {
  clear_status();
  print(fmt::format("warning: {}\n", text));
}

void Console::clear_status() {
  if (status_shown_) print("\r\033[K");
  status_shown_ = false;
}

}  // namespace neuristor
