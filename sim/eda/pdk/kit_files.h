// Finds the libraries and the outlines in a process design kit, however its folders are laid out.
#pragma once

#include <vector>

#include "sim/eda/liberty/liberty_text.h"

namespace neuristor {

// In each corner, the file with the most cells is first.
struct KitFiles {
  std::vector<LibertyFile> typical;
  std::vector<LibertyFile> slow;  // It may be empty.
  std::vector<fs::path> lefs;
};

// A file's name says its corner. Of several typical ones, it takes the lowest supply, and of
// several slow ones, the nearest to nine tenths of that. Throws an Error if there is no library of
// cells, or more than one.
[[nodiscard]] KitFiles find_kit_files(const fs::path& folder);

}  // namespace neuristor
