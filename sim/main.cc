// The program: the only place that prints a result or chooses the exit status.
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <exception>
#include <new>
#include <optional>
#include <span>
#include <string>

#include "neuristor/base/files.h"
#include "neuristor/cli/command_line.h"
#include "neuristor/cli/console.h"
#include "neuristor/cli/summaries.h"

namespace neuristor {
namespace {

constexpr int kDone = 0;
constexpr int kCheckFailed = 1;
constexpr int kBadInput = 2;

Json execute(const Invocation& invocation) {
  Console console;
  return invocation.execute({.threads = invocation.threads,
                             .begin = [&](std::string_view job) { return console.begin(job); },
                             .note = [&](std::string_view line) { console.note(line); }});
}

int run_program(std::span<char*> arguments) {
  const std::optional<Invocation> invocation = parse_command_line(arguments);
  if (!invocation) return kDone;
  const Json result = execute(*invocation);
  const std::string failure = describe_failure(result);
  if (invocation->wants_json) std::fputs(failure.c_str(), stderr);
  const std::string output =
      invocation->wants_json ? pretty_json(result) : failure + invocation->summarise(result);
  if (std::fputs(output.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw_system_error("standard output", "write");
  }
  return failure.empty() ? kDone : kCheckFailed;
}

}  // namespace
}  // namespace neuristor

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, which says so.
  try {
    return neuristor::run_program({argv, argv + argc});
  } catch (const std::bad_alloc&) {
    std::fputs("neuristor: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "neuristor: %s\n", error.what());
  }
  return neuristor::kBadInput;
}
