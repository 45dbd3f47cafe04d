// What every step of the flow needs from its caller.
#pragma once

#include <functional>
#include <string_view>

#include "model/base/communicator.h"
#include "model/base/progress.h"

namespace neuristor {

struct Context {
  int threads = 1;
  // Starts a long job, and returns where it reports to.
  std::function<Progress(std::string_view job)> begin = [](std::string_view) {
    return ignore_progress;
  };
  // One line of news.
  std::function<void(std::string_view)> note = [](std::string_view) {};
  // Every rank runs the command.
  const Communicator* communicator = &Communicator::solo();

  // For a step that only this rank takes.
  [[nodiscard]] Context alone() const { return {threads, begin, note}; }
};

}  // namespace neuristor
