#include "neuristor/cosim/rtl_build.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/file.h>

#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/parallel.h"
#include "neuristor/base/text.h"
#include "neuristor/cosim/subprocess.h"

namespace neuristor {
namespace {

using Files = std::map<fs::path, std::string>;  // By their path in the build folder.
constexpr std::size_t kFileLimitBytes = std::size_t{1} << 30;

fs::path cache_folder() {
  if (const char* folder = std::getenv("NEURISTOR_CACHE")) return fs::absolute(folder);
  if (const char* folder = std::getenv("XDG_CACHE_HOME")) return fs::absolute(folder) / "neuristor";
  if (const char* home = std::getenv("HOME")) return fs::absolute(home) / ".cache/neuristor";
  throw Error("there is no folder for Verilated builds; set NEURISTOR_CACHE");
}

// The build works on copies, so the cache key describes exactly what was compiled, and no path of
// the user's reaches a Makefile.
Files gather(const fs::path& sources, const CoreVariant& variant) {
  Files files{{"rtl/files.f", read_text_file(sources / "files.f", kFileLimitBytes)}};
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(sources)) {
    const fs::path extension = entry.path().extension();
    if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
      files["rtl" / entry.path().lexically_relative(sources)] =
          read_text_file(entry.path(), kFileLimitBytes);
    }
  }
  files["rtl/pkg/neuristor_config.svh"] = variant.systemverilog();
  const auto add = [&](const char* name, const char* source) {
    files[name] = read_file(fs::path(NEURISTOR_SOURCE_DIR) / source, kFileLimitBytes);
  };
  add("verilated_core.cc", "tb/cosim/plugin/verilated_core.cc");
  add("neuristor/cosim/rtl_plugin.h", "tb/cosim/rtl_plugin.h");
  add("neuristor/systemc/core_ports.h", "model/systemc/core_ports.h");
  return files;
}

std::vector<std::string> verilator_command(WaveFormat waves) {
  // clang-format off
  std::vector<std::string> command{
      "verilator", "--cc", "--exe", "--build", "-O3", "--assert", "-Wno-fatal", "--timescale", "1ns/1ns",
      "--x-initial", "unique", "--inline-mult", "0",
      "--top-module", "neuristor_core", "-Irtl/pkg", "-F", "rtl/files.f", "verilated_core.cc",
      "-CFLAGS", "-std=c++20 -I.. -fPIC -fvisibility=hidden", "-LDFLAGS", "-shared",
      "-MAKEFLAGS", "OPT_FAST=-O2 OPT_GLOBAL=-O1", "--Mdir", "objects", "-o", "core.so"};
  // clang-format on
  if (waves != WaveFormat::kNone) {
    command.emplace_back(waves == WaveFormat::kFst ? "--trace-fst" : "--trace");
    command.emplace_back("--trace-structs");
  }
  return command;
}

std::string cache_key(const Files& files, const std::vector<std::string>& command) {
  std::string identity = run_tool({"verilator", "--version"}, "/").output;
  identity += fmt::format("{}", fmt::join(command, "\n"));
  for (const auto& [name, text] : files) {
    identity += fmt::format("\n{} {}\n{}", name.string(), text.size(), text);
  }
  return fmt::format("{:016x}", std::hash<std::string>()(identity));
}

std::string compile(const Files& files, std::vector<std::string> command, const fs::path& sources) {
  const TemporaryFolder folder;
  for (const auto& [name, text] : files) {
    make_folders((folder.path() / name).parent_path());
    write_file_atomically(folder.path() / name, text);
  }
  command.insert(command.end(), {"-j", std::to_string(available_threads())});
  if (const ToolResult result = run_tool(command, folder.path()); !result.succeeded) {
    throw Error("{}: the Verilator build failed:\n{}", sources.string(), result.output);
  }
  return read_file(folder.path() / "objects/core.so", kFileLimitBytes);
}

}  // namespace

fs::path bundled_rtl() { return fs::path(NEURISTOR_SOURCE_DIR) / "rtl"; }

RtlBuild::RtlBuild(const fs::path& sources, const CoreVariant& variant, WaveFormat waves,
                   const std::function<void()>& on_miss)
    : bits_{.dac = variant.dac_bits,
            .adc = variant.adc_bits,
            .current = variant.formats.current_bits(),
            .v = variant.formats.v_bits(),
            .score = variant.score_bits(),
            .pulse_count = spec::kPulseCountBits + 1} {
  const Files files = gather(sources, variant);
  const std::vector<std::string> command = verilator_command(waves);
  library_ = cache_folder() / fmt::format("core-{}.so", cache_key(files, command));
  if (fs::exists(library_)) return;
  make_folders(library_.parent_path());
  // The lock only saves work: processes that want one variant wait for the first to build it.
  const fs::path lock_path = fs::path(library_).replace_extension(".lock");
  const FileDescriptor lock(::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  ::flock(lock.get(), LOCK_EX);
  if (fs::exists(library_)) return;
  on_miss();
  write_file_atomically(library_, compile(files, command, sources));
}

std::unique_ptr<RtlCore> RtlBuild::power_up(int seed) const {
  void* library = ::dlopen(library_.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = library == nullptr ? nullptr : ::dlsym(library, kMakeRtlCoreSymbol);
  if (symbol == nullptr) throw Error("{}; delete that file to have it built again", ::dlerror());
  return std::unique_ptr<RtlCore>(reinterpret_cast<MakeRtlCore*>(symbol)(bits_, seed));
}

}  // namespace neuristor
