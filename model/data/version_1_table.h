// A text table as version 1 read it, for version_1_data.h alone. None of this may change.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "model/data/cell_grid.h"

namespace neuristor::version_1 {

inline constexpr std::array<std::string_view, 5> kLabelHeadings{"label", "labels", "class",
                                                                "target", "category"};

struct Table {
  Cells header;  // May be empty.
  std::vector<Cells> rows;
};

// Throws an Error if there are no rows, or they differ in length.
[[nodiscard]] Table read_table(const std::filesystem::path& path);

// It may be infinite, or NaN.
[[nodiscard]] std::optional<double> number_in(std::string_view cell);

}  // namespace neuristor::version_1
