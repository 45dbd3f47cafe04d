#include "model/data/split_paths.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

bool is_named_for(const fs::path& path, const std::string& split) {
  return std::ranges::any_of(words_in(path.stem().string()), [&](std::string_view word) {
    return word.starts_with(split) &&
           is_one_of(word.substr(split.size()), {"", "ing", "set", "data", "ingset", "ingdata"});
  });
}

SplitPaths find_pair(const std::vector<fs::path>& paths) {
  for (const fs::path& training : paths) {
    std::string partner = lower_case(training.filename().string());
    const std::size_t at = partner.rfind("train");
    if (at == std::string::npos) continue;
    partner.replace(at, std::string_view("train").size(), "test");
    const auto test = std::ranges::find(
        paths, partner, [](const fs::path& path) { return lower_case(path.filename().string()); });
    if (test != paths.end()) return {training, *test};
  }
  return {};
}

}  // namespace

SplitPaths find_split_paths(const std::vector<fs::path>& paths) {
  const auto only = [&](const std::string& split) {
    std::optional<fs::path> found;
    for (const fs::path& path : paths) {
      if (!is_named_for(path, split)) continue;
      if (found) {
        throw Error("{} and {} are both named as the {} samples", found->string(), path.string(),
                    split);
      }
      found = path;
    }
    return found;
  };
  SplitPaths found{only("train"), only("test")};
  if (found.training && found.training == found.test) {
    throw Error("{}: is named for both splits; give the file itself, and a part is held out",
                found.training->string());
  }
  return found.training || found.test ? found : find_pair(paths);
}

std::vector<fs::path> entries_in(const fs::path& folder) {
  std::error_code absent;
  std::vector<fs::path> entries{fs::directory_iterator(folder, absent), {}};
  std::erase_if(entries, [](const fs::path& path) {
    return path.filename().string().starts_with('.') || path.filename() == "__MACOSX";
  });
  std::ranges::sort(entries);
  return entries;
}

}  // namespace neuristor
