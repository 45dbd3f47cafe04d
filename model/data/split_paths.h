// Files and folders that are named for a split.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace neuristor {

struct SplitPaths {
  std::optional<std::filesystem::path> training;
  std::optional<std::filesystem::path> test;
};

// By whole words, so "latest" is no test and "strain" no training. Two names that differ only in
// "train" and "test" are a pair in any case. Throws an Error if two are named for one split, or one
// for both.
[[nodiscard]] SplitPaths find_split_paths(const std::vector<std::filesystem::path>& paths);

// In the order of their names, without the hidden ones. Empty if it is not a folder.
[[nodiscard]] std::vector<std::filesystem::path> entries_in(const std::filesystem::path& folder);

}  // namespace neuristor
