#include "model/base/warning.h"

#include <algorithm>
#include <cstdio>

namespace neuristor {
namespace {

thread_local WarningLog* newest_log = nullptr;

}  // namespace

WarningLog::WarningLog(Listener listener)
    : listener_(std::move(listener)), hidden_(std::exchange(newest_log, this)) {}

WarningLog::~WarningLog() { newest_log = hidden_; }

void WarningLog::add(std::string text) {
  if (newest_log == nullptr) {
    std::fprintf(stderr, "warning: %s\n", text.c_str());
    return;
  }
  std::vector<std::string>& texts = newest_log->texts_;
  if (std::ranges::find(texts, text) != texts.end()) return;
  if (newest_log->listener_) newest_log->listener_(text);
  texts.push_back(std::move(text));
}

std::vector<std::string> WarningLog::so_far() {
  return newest_log != nullptr ? newest_log->texts_ : std::vector<std::string>{};
}

}  // namespace neuristor
