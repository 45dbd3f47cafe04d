// Columns of text, aligned.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

using TableRow = std::vector<std::string>;

// The first row is the heading. `alignment` has '<' or '>' for each column.
[[nodiscard]] std::string format_table(const std::vector<TableRow>& rows,
                                       std::string_view alignment);

}  // namespace neuristor
