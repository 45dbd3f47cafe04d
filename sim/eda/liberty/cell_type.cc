#include "sim/eda/liberty/cell_type.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

struct Between {
  std::size_t low = 0;
  std::size_t high = 0;
  double fraction = 0;
};

Between place_on(const std::vector<double>& axis, double value) {
  if (axis.size() < 2) return {};
  const std::size_t high = std::upper_bound(axis.begin() + 1, axis.end() - 1, value) - axis.begin();
  return {high - 1, high, (value - axis[high - 1]) / (axis[high] - axis[high - 1])};
}

}  // namespace

double LookupTable::at(double slew_ns, double load_pF) const {
  const Between slew = place_on(slews_ns, slew_ns);
  const Between load = place_on(loads_pF, load_pF);
  const auto along = [&](std::size_t row) {
    const double* first = &values[row * loads_pF.size()];
    return std::lerp(first[load.low], first[load.high], load.fraction);
  };
  return std::lerp(along(slew.low), along(slew.high), slew.fraction);
}

double CellPin::worst(ByEdge<LookupTable> Arc::* tables, double slew_ns, double load_pF) const {
  double most = 0;
  for (const Arc& arc : arcs) {
    for (const LookupTable& table : arc.*tables) most = std::max(most, table.at(slew_ns, load_pF));
  }
  return most;
}

int CellType::clock_pin() const {
  for (int pin = 0; flip_flop && pin < std::ssize(inputs); ++pin) {
    if (flip_flop->clock == variable_table(pin)) return pin;
  }
  return -1;
}

}  // namespace neuristor
