// The program: the only place that prints a result or chooses the exit status.
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/parallel.h"
#include "model/base/warning.h"
#include "model/simd/instruction_set.h"
#include "sim/cli/command_line.h"
#include "sim/cli/console.h"
#include "sim/cli/summaries.h"
#include "sim/cluster/cluster.h"

namespace neuristor {
namespace {

constexpr int kDone = 0;
constexpr int kCheckFailed = 1;
constexpr int kBadInput = 2;

Json execute(const Invocation& invocation, const Cluster* cluster) {
  Context context{.threads = invocation.threads.value_or(cluster != nullptr ? cluster->threads()
                                                                            : available_threads())};
  if (cluster != nullptr && invocation.is_shared) context.communicator = cluster;
  if (cluster != nullptr && !cluster->is_root()) {
    const WarningLog unheard;  // The root gives the same warnings.
    return invocation.is_shared ? invocation.execute(context) : Json();
  }

  Console console;
  context.begin = [&](std::string_view job) { return console.begin(job); };
  context.note = [&](std::string_view line) { console.note(line); };
  const WarningLog log([&](std::string_view text) { console.warn(text); });
  Json result = invocation.execute(context);
  result["warnings"] = WarningLog::so_far();
  if (context.communicator == cluster) console.note(cluster->traffic());
  return result;
}

int run_program(std::span<char*> arguments, const Cluster* cluster) {
  const std::optional<Invocation> invocation = parse_command_line(arguments);
  if (!invocation) return kDone;
  if (const char* name = std::getenv("NEURISTOR_INSTRUCTION_SET")) use_instruction_set(name);
  const Json result = execute(*invocation, cluster);
  if (cluster != nullptr && !cluster->is_root()) return kDone;

  const std::string failure = describe_failure(result);
  if (invocation->wants_json) std::fputs(failure.c_str(), stderr);
  const std::string output =
      invocation->wants_json ? pretty_json(result) : failure + invocation->summarise(result);
  if (std::fputs(output.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw_system_error("standard output", "write");
  }
  if (!failure.empty()) return kCheckFailed;
  if (const std::size_t warnings = result["warnings"].size();
      invocation->is_strict && warnings > 0) {
    throw Error("--strict is set, and there {}",
                warnings == 1 ? "was a warning" : fmt::format("were {} warnings", warnings));
  }
  return kDone;
}

// Bad input fails on every rank alike, so the others give the root time to say it once.
int fail(const char* cause, const Cluster* cluster) {
  if (cluster != nullptr && !cluster->is_root())
    std::this_thread::sleep_for(std::chrono::seconds(3));
  std::fprintf(stderr, "neuristor: %s\n", cause);
  if (cluster != nullptr) Cluster::abort(kBadInput);
  return kBadInput;
}

}  // namespace
}  // namespace neuristor

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, which says so.
  std::unique_ptr<neuristor::Cluster> cluster;
  try {
    cluster = neuristor::Cluster::join();
    return neuristor::run_program({argv, argv + argc}, cluster.get());
  } catch (const std::bad_alloc&) {
    return neuristor::fail("out of memory", cluster.get());
  } catch (const std::exception& error) {
    return neuristor::fail(error.what(), cluster.get());
  }
}
