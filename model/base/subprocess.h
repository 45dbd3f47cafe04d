// Other processes: tools, and forked copies of this one.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/files.h"

namespace neuristor {

struct ToolResult {
  bool succeeded = false;
  std::string output;  // Standard output and standard error.
};

[[nodiscard]] bool is_installed(std::string_view tool);

// Throws an Error, which says what to install, unless each is on the PATH.
void check_installed(std::initializer_list<std::string_view> tools);

// Runs a program from the PATH in `folder`, with no shell. Throws an Error if it is not installed.
[[nodiscard]] ToolResult run_tool(std::vector<std::string> command, const fs::path& folder);

// For a worker that reads a file of this size with a library that damage can send round a loop.
void limit_processor_time(std::size_t file_bytes);

// A forked process that sends messages back. It is killed when this object, or this process, ends.
class Worker {
 public:
  using Send = std::function<void(std::string_view message)>;

  // `name` is for messages.
  explicit Worker(const std::function<void(const Send&)>& job,
                  std::string name = "a worker process");
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  // Waits for the next message. Throws an Error if the job threw, or ended without sending one.
  [[nodiscard]] std::string receive();

 private:
  std::string name_;
  pid_t process_ = -1;
  FileDescriptor pipe_;
};

}  // namespace neuristor
