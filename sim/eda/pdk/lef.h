// What placement needs of LEF files: the size of each cell, and where its pins are.
#pragma once

#include <map>
#include <string>

#include "model/base/files.h"

namespace neuristor {

struct Point {
  double x_um = 0;
  double y_um = 0;
};

struct Outline {
  double width_um = 0;
  double height_um = 0;
  std::map<std::string, Point> pins{};  // From its lower left corner.
};

using Outlines = std::map<std::string, Outline>;

// Adds the file's macros. Throws an Error with the line of a fault.
void read_lef(const fs::path& file, Outlines& outlines);

}  // namespace neuristor
