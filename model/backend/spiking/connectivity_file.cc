#include "model/backend/spiking/connectivity_file.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/number_table.h"

namespace neuristor {
namespace {

enum Field : std::uint8_t { kPre, kPost, kRow, kColumn, kType, kFields };

// A header may put the fields in another order.
std::array<int, kFields> columns_of_fields(const NumberTable& table) {
  constexpr std::array<std::string_view, kFields> kNameStarts{"pre", "post", "w", "b", "type"};
  const std::vector<std::string>& header = table.header();
  std::array<int, kFields> columns{};
  for (int field = 0; field < kFields; ++field) {
    const auto found = std::ranges::find_if(header, [&](const std::string& name) {
      const std::size_t start = std::min(name.find_first_not_of("# "), name.size());
      return lower_case(name.substr(start)).starts_with(kNameStarts[field]);
    });
    if (found == header.end()) {
      if (table.columns() == kFields) return {kPre, kPost, kRow, kColumn, kType};
      throw Error("{}: expected 5 columns (pre, post, word line, bit line, type), and found {}",
                  table.place(0, 0), table.columns());
    }
    columns[field] = static_cast<int>(found - header.begin());
  }
  return columns;
}

}  // namespace

std::vector<Connection> read_connectivity(const std::filesystem::path& path,
                                          const ConnectivityLimits& limits) {
  const NumberTable table(path);
  const std::array<int, kFields> columns = columns_of_fields(table);
  std::map<std::pair<int, int>, std::pair<Connection, int>> by_neurons;  // With its table row.
  for (int row = 0; row < table.rows(); ++row) {
    const auto index = [&](Field field, const char* name, int count) {
      const double number = table.number(row, columns[field]);
      if (number < 1 || number > count || number != std::floor(number)) {
        throw Error("{}: {} {} is out of range, expected a whole number from 1 to {}",
                    table.place(row, columns[field]), name, number, count);
      }
      return static_cast<int>(number) - 1;
    };
    const int pre = index(kPre, "neuron", limits.neurons);
    const int post = index(kPost, "neuron", limits.neurons);
    by_neurons.erase({pre, post});
    if (table.number(row, columns[kRow]) == 0) continue;
    const double type = table.number(row, columns[kType]);
    if (std::abs(type) != 1) {
      throw Error("{}: the type is {}, expected 1 or -1", table.place(row, columns[kType]), type);
    }
    by_neurons[{pre, post}] = {{pre, post, index(kRow, "word line", limits.rows),
                                index(kColumn, "bit line", limits.columns), type < 0},
                               row};
  }

  std::vector<Connection> connections;
  std::map<std::pair<int, int>, int> row_by_cell;
  for (const auto& [neurons, entry] : by_neurons) {
    const auto& [connection, row] = entry;
    const auto [owner, is_new] = row_by_cell.try_emplace({connection.row, connection.column}, row);
    if (!is_new) {
      throw Error("{}: the cell at word line {}, bit line {} already holds the synapse of {}",
                  table.place(std::max(row, owner->second), columns[kRow]), connection.row + 1,
                  connection.column + 1, table.place(std::min(row, owner->second), columns[kRow]));
    }
    connections.push_back(connection);
  }
  if (connections.empty()) throw Error("{}: has no synapse", path.string());
  return connections;
}

}  // namespace neuristor
