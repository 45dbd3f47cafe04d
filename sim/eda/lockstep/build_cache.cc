#include "sim/eda/lockstep/build_cache.h"

#include <fmt/ranges.h>

#include <fcntl.h>
#include <sys/file.h>

#include <cstdlib>
#include <sstream>

#include "model/base/error.h"
#include "model/base/subprocess.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

fs::path cache_folder() {
  if (const char* folder = std::getenv("NEURISTOR_CACHE")) return fs::absolute(folder);
  if (const char* folder = std::getenv("XDG_CACHE_HOME")) return fs::absolute(folder) / "neuristor";
  if (const char* home = std::getenv("HOME")) return fs::absolute(home) / ".cache/neuristor";
  throw Error("there is no folder for builds of the RTL; set NEURISTOR_CACHE");
}

std::string cache_key(const ToolJob& job) {
  std::string identity = run_tool({job.command[0], job.version_flag}, "/").output;
  identity += fmt::format("{}", fmt::join(job.command, "\n"));
  for (const auto& [name, text] : job.inputs) {
    identity += fmt::format("\n{} {}\n{}", name.string(), text.size(), text);
  }
  return fmt::format("{:016x}", std::hash<std::string>()(identity));
}

}  // namespace

Files rtl_files(const fs::path& sources, const CoreVariant& variant) {
  Files files{{"rtl/files.f", read_text_file(sources / "files.f", kBuildFileLimitBytes)}};
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(sources)) {
    const fs::path extension = entry.path().extension();
    if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
      files["rtl" / entry.path().lexically_relative(sources)] =
          read_text_file(entry.path(), kBuildFileLimitBytes);
    }
  }
  if (!files.contains("rtl/top/neuristor_top.sv")) {
    throw Error("{}: has no top/neuristor_top.sv; make your changes in a copy of {}",
                sources.string(), bundled_rtl().string());
  }
  files["rtl/pkg/neuristor_config.svh"] = variant.config_lines();
  files["rtl/pkg/neuristor_defaults.svh"] = variant.defaults_lines();
  return files;
}

std::vector<std::string> listed_sources(const Files& files) {
  std::vector<std::string> paths;
  for (const std::string_view line : lines_of(files.at("rtl/files.f"))) {
    std::istringstream words{std::string(line.substr(0, line.find("//")))};
    for (std::string word; words >> word;) {
      // The other words are Verilator's options.
      if (word.ends_with(".sv") || word.ends_with(".v")) paths.push_back("rtl/" + word);
    }
  }
  return paths;
}

void ToolJob::run_in(const fs::path& folder, std::string_view what) const {
  write_files(folder, inputs);
  const ToolResult result = run_tool(command, folder);
  if (!result.succeeded ||
      (!error_mark.empty() && result.output.find(error_mark) != std::string::npos)) {
    throw Error("{} failed:\n{}", what, result.output);
  }
}

fs::path ToolJob::cached(std::string_view what, const std::function<void()>& on_miss) const {
  fs::path path = cache_folder() / fmt::format("{}-{}{}", product.stem().string(), cache_key(*this),
                                               product.extension().string());
  if (fs::exists(path)) return path;
  make_folders(path.parent_path());
  // The lock only saves work: those that want one product wait for the first to make it.
  const fs::path lock_path = fs::path(path).replace_extension(".lock");
  const FileDescriptor lock(::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  ::flock(lock.get(), LOCK_EX);
  if (fs::exists(path)) return path;
  on_miss();
  const TemporaryFolder folder;
  run_in(folder.path(), what);
  write_file_atomically(path, read_file(folder.path() / product, kBuildFileLimitBytes));
  return path;
}

}  // namespace neuristor
