// The cells of one line of a text table.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

using Cells = std::vector<std::string>;

// Without the empty ones at the end. A blank as the delimiter stands for any run of blanks.
[[nodiscard]] Cells split_cells(std::string_view line, char delimiter);

// With a decimal point or a decimal comma.
[[nodiscard]] std::optional<double> number_in_cell(std::string_view cell);

[[nodiscard]] bool is_comment_line(std::string_view line);

}  // namespace neuristor
