#include "model/base/subprocess.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <exception>
#include <sstream>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

struct Pipe {
  FileDescriptor read_end;
  FileDescriptor write_end;
};

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_system_error("a pipe", "open");
  return {FileDescriptor(ends[0]), FileDescriptor(ends[1])};
}

// Fewer than `count` bytes only if the other end has closed.
std::string read_up_to(const FileDescriptor& file, std::size_t count) {
  std::string bytes(count, '\0');
  std::size_t filled = 0;
  while (filled < count) {
    const ssize_t read = ::read(file.get(), bytes.data() + filled, count - filled);
    if (read == 0 || (read < 0 && errno != EINTR)) break;
    if (read > 0) filled += read;
  }
  bytes.resize(filled);
  return bytes;
}

int wait_for(pid_t process) {
  int status = 0;
  while (::waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

struct Header {
  std::uint64_t size = 0;
  std::uint64_t is_failure = 0;
};

void send_message(const FileDescriptor& pipe, std::string_view message, bool is_failure) {
  const Header header{.size = message.size(), .is_failure = is_failure ? 1U : 0U};
  if (!pipe.write_all({reinterpret_cast<const char*>(&header), sizeof header}) ||
      !pipe.write_all(message)) {
    ::_exit(1);
  }
}

}  // namespace

bool is_installed(std::string_view tool) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "/bin:/usr/bin" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (::access((fs::path(folder) / tool).c_str(), X_OK) == 0) return true;
  }
  return false;
}

void check_installed(std::initializer_list<std::string_view> tools) {
  for (const std::string_view tool : tools) {
    if (is_installed(tool)) continue;
    throw Error("{} is not installed; on Debian, run: apt-get install {}", tool,
                tool == "sta" ? "opensta" : tool);
  }
}

ToolResult run_tool(std::vector<std::string> command, const fs::path& folder) {
  check_installed({command[0]});
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  Pipe pipe = make_pipe();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_adddup2(&actions, pipe.write_end.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipe.write_end.get(), STDERR_FILENO);
  pid_t process = 0;
  const int failure =
      ::posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (errno = failure; failure != 0) throw_system_error(command[0], "run");

  pipe.write_end = FileDescriptor();
  ToolResult result;
  for (std::string block; !(block = read_up_to(pipe.read_end, BUFSIZ)).empty();) {
    result.output += block;
  }
  result.succeeded = wait_for(process) == 0;
  return result;
}

Worker::Worker(const std::function<void(const Send&)>& job, std::string name)
    : name_(std::move(name)) {
  Pipe pipe = make_pipe();
  std::fflush(nullptr);  // Or the child would write buffered text a second time.
  process_ = ::fork();
  if (process_ < 0) throw_system_error(name_, "start");
  if (process_ > 0) {
    pipe_ = std::move(pipe.read_end);
    return;
  }
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  ::dup2(STDERR_FILENO, STDOUT_FILENO);  // Simulators print; standard output is for results.
  try {
    job([&](std::string_view message) {
      std::fflush(stdout);
      send_message(pipe.write_end, message, false);
    });
  } catch (const std::exception& failure) {
    send_message(pipe.write_end, failure.what(), true);
  }
  ::_exit(0);
}

Worker::~Worker() {
  if (process_ < 0) return;
  ::kill(process_, SIGKILL);
  wait_for(process_);
}

std::string Worker::receive() {
  Header header;
  if (const std::string bytes = read_up_to(pipe_, sizeof header); bytes.size() == sizeof header) {
    std::memcpy(&header, bytes.data(), sizeof header);
    std::string message = read_up_to(pipe_, header.size);
    if (header.is_failure != 0) throw Error("{}", message);
    if (message.size() == header.size) return message;
  }
  const int status = wait_for(std::exchange(process_, -1));
  throw Error("{} ended early: {}", name_,
              WIFSIGNALED(status) ? ::sigdescr_np(WTERMSIG(status)) : "it exited");
}

// It is many times what a sound file takes, however well that is packed.
void limit_processor_time(std::size_t file_bytes) {
  constexpr std::size_t kBytesPerS = 1 << 17;
  constexpr std::size_t kLongestS = 120;
  rlimit limit_s{};
  ::getrlimit(RLIMIT_CPU, &limit_s);
  limit_s.rlim_cur = std::min({1 + (file_bytes / kBytesPerS), kLongestS, limit_s.rlim_cur});
  ::setrlimit(RLIMIT_CPU, &limit_s);
}

}  // namespace neuristor
