#include "sim/cli/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

namespace neuristor {

std::string format_table(const std::vector<TableRow>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const TableRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  const auto add = [&](const TableRow& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += alignment[i] == '<' ? fmt::format("{:<{}}  ", row[i], widths[i])
                                  : fmt::format("{:>{}}  ", row[i], widths[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  };
  TableRow rule;
  for (const std::size_t width : widths) rule.emplace_back(width, '-');
  add(rows.front());
  add(rule);
  std::for_each(rows.begin() + 1, rows.end(), add);
  return text;
}

}  // namespace neuristor
