#include "sim/eda/lockstep/rtl_build.h"

#include <dlfcn.h>

#include <string>
#include <vector>

#include "model/base/error.h"
#include "model/base/subprocess.h"
#include "sim/eda/lockstep/port_table.h"

namespace neuristor {
namespace {

template <typename Bundle>
std::string inputs_of(const std::vector<Port<Bundle>>& ports, const char* bundle) {
  std::string lines;
  for (const Port<Bundle>& port : ports) {
    lines += fmt::format("drive<{}, {}>(core_.{}, {}.{});\n", port.bits, port.lanes, port.name,
                         bundle, port.member);
  }
  return lines;
}

Files plugin_files(const CoreVariant& variant) {
  const PortTable table(variant);
  Files files{
      {"drive_inputs.inc", inputs_of(table.host, "host") + inputs_of(table.tiles, "tiles")}};
  for (const Port<CorePorts>& port : table.outputs) {
    // Lanes take long to unpack, and are not compared unless they count.
    if (port.lanes > 1 && port.valid >= 0)
      files["sample_outputs.inc"] += fmt::format("if (core_.{}) ", table.outputs[port.valid].name);
    files["sample_outputs.inc"] +=
        fmt::format("sample<{}, {}, {}>(core_.{}, outputs.{});\n", port.bits, port.lanes,
                    port.is_signed, port.name, port.member);
  }
  const auto add = [&](const char* name, const char* source) {
    files[name] = read_file(bundled(source), kBuildFileLimitBytes);
  };
  add("verilated_core.cc", "sim/eda/lockstep/plugin/verilated_core.cc");
  add("sim/eda/lockstep/rtl_plugin.h", "sim/eda/lockstep/rtl_plugin.h");
  add("model/golden/core_ports.h", "model/golden/core_ports.h");
  return files;
}

constexpr const char* kCompilerFlags = "-std=c++20 -I.. -fPIC -fvisibility=hidden";
// Verilator would use the compiler that built it. With conda's, the plugin needs a newer C++
// library than the one that this program has loaded.
constexpr const char* kSystemCompiler = "CXX=g++ LINK=g++ AR=ar RANLIB=ranlib";

// A part of Verilator's own library, which is the same for every core and takes as long to compile.
std::string runtime_object(const std::string& name) {
  const ToolJob job{
      {{"empty.sv", "module empty; endmodule\n"}},
      {"verilator", "--cc", "--exe", "--build", "empty.sv", "-CFLAGS", kCompilerFlags, "-MAKEFLAGS",
       kSystemCompiler, "-MAKEFLAGS", "OPT_GLOBAL=-O2 " + name, "--Mdir", "objects"},
      "objects/" + name};
  return read_file(job.cached("the build of Verilator's library", [] {}), kBuildFileLimitBytes);
}

// Builds with gates or an instrument are large, and run for only a short time.
const char* optimisation(Clocks clocks, Instrument instrument) {
  if (instrument == Instrument::kNone) {
    return clocks == Clocks::kGated ? "OPT_FAST=-O1" : "OPT_FAST=-O2";
  }
  return instrument == Instrument::kCoverage ? "OPT_FAST=-O1 OPT_GLOBAL=-O0"
                                             : "OPT_FAST=-O0 OPT_GLOBAL=-O0";
}

std::vector<std::string> verilator_command(const CoreVariant& variant, Clocks clocks,
                                           Instrument instrument) {
  const bool has_waves = instrument == Instrument::kVcd || instrument == Instrument::kFst;
  // clang-format off
  std::vector<std::string> command{
      "verilator", "--cc", "--exe", "--build", "-O3", "--assert", "-Wno-fatal", "--timescale", "1ns/1ns",
      "--x-initial", "unique", "--inline-mult", "0",
      "--top-module", "neuristor_top", "-Irtl/pkg", "-F", "rtl/files.f", "verilated_core.cc",
      "-CFLAGS", kCompilerFlags, "-LDFLAGS", "-shared",
      "-MAKEFLAGS", kSystemCompiler, "-MAKEFLAGS", optimisation(clocks, instrument),
      "--Mdir", "objects", "-o", "core.so"};
  // clang-format on
  if (clocks == Clocks::kUngated) command.emplace_back("-DNEURISTOR_UNGATED");
  for (const auto& [name, value] : variant.parameters())
    command.push_back(fmt::format("-G{}={}", name, value));
  if (instrument == Instrument::kCoverage) {
    // Wider arrays are RAMs and tables. The compiler chokes on functions that hold every point.
    command.insert(command.end(),
                   {"--coverage-line", "--coverage-toggle", "--coverage-max-width", "512",
                    "--output-split", "20000", "--output-split-cfuncs", "2000", "-j", "2"});
    return command;
  }
  // One file, since most of a small one's time goes on headers. 0 would give each table a file.
  command.insert(command.end(), {"--output-split", "1000000000", "-j", "2"});
  if (has_waves) {
    command.emplace_back(instrument == Instrument::kFst ? "--trace-fst" : "--trace");
    command.emplace_back("--trace-structs");
  }
  return command;
}

}  // namespace

void check_build_tools() { check_installed({"verilator", "make", "g++"}); }

RtlBuild::RtlBuild(const fs::path& sources, const CoreVariant& variant, Clocks clocks,
                   Instrument instrument, const std::function<void()>& on_miss)
    : CoreBuild(variant) {
  check_build_tools();
  ToolJob job{rtl_files(sources, variant), verilator_command(variant, clocks, instrument),
              "objects/core.so"};
  job.inputs.merge(plugin_files(variant));
  for (const std::string name : {"verilated.o", "verilated_threads.o"}) {
    job.inputs["objects/" + name] = runtime_object(name);
    job.command.insert(job.command.end(), {"-MAKEFLAGS", "--old-file=" + name});
  }
  library_ = job.cached(sources.string() + ": the Verilator build", on_miss);
}

std::unique_ptr<RtlCore> RtlBuild::power_up(int seed) const {
  void* library = ::dlopen(library_.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* symbol = library == nullptr ? nullptr : ::dlsym(library, kMakeRtlCoreSymbol);
  if (symbol == nullptr) throw Error("{}; delete that file to have it built again", ::dlerror());
  return std::unique_ptr<RtlCore>(reinterpret_cast<MakeRtlCore*>(symbol)(seed));
}

}  // namespace neuristor
