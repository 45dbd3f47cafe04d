// Keeps what tools make from the RTL, under a hash of all that went into it.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/bundled.h"
#include "model/base/files.h"
#include "model/golden/core_variant.h"

namespace neuristor {

inline constexpr std::size_t kBuildFileLimitBytes = std::size_t{1} << 30;

[[nodiscard]] inline fs::path bundled_rtl() { return bundled("rtl"); }

// `sources` holds files.f, which lists the files to compile. They are given under "rtl", with the
// variant's configuration in place of their own.
[[nodiscard]] Files rtl_files(const fs::path& sources, const CoreVariant& variant);

// Those that files.f lists, in its order.
[[nodiscard]] std::vector<std::string> listed_sources(const Files& files);

// A tool works on copies, so the cache key describes exactly what it saw, and no path of the user's
// reaches a script.
struct ToolJob {
  Files inputs;
  std::vector<std::string> command;
  fs::path product;  // In the folder of the inputs.
  std::string version_flag = "--version";
  std::string error_mark{};  // In the output of a tool that exits with 0 after an error.

  // Runs it in `folder`. Throws an Error, which starts with `what`, if it fails.
  void run_in(const fs::path& folder, std::string_view what) const;
  // The product, in $NEURISTOR_CACHE or else in "neuristor" in the user's cache folder. Calls
  // `on_miss` before it runs the tool.
  [[nodiscard]] fs::path cached(std::string_view what, const std::function<void()>& on_miss) const;
};

}  // namespace neuristor
