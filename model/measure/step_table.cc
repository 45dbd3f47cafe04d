#include "model/measure/step_table.h"

#include <algorithm>
#include <functional>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/device/device.h"
#include "model/measure/pulse_trains.h"

namespace neuristor {
namespace {

// Empty unless all its cells are numbers.
std::vector<double> numbers_in_row(const CellGrid& grid, int row) {
  std::vector<double> numbers;
  for (int column = 0; row < grid.rows() && column < grid.width(row); ++column) {
    const std::optional<double> number = number_in_cell(grid.cell(row, column));
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

bool are_axes(const std::vector<double>& states_S, const std::vector<double>& chances) {
  constexpr double kNearAnEnd = 0.05;
  return states_S.size() > 2 && chances.size() > 2 && states_S[0] > 0 && states_S.back() <= 1 &&
         std::ranges::adjacent_find(states_S, std::greater_equal()) == states_S.end() &&
         std::ranges::is_sorted(chances) && chances[0] >= 0 && chances[0] < kNearAnEnd &&
         chances.back() <= 1 && chances.back() > 1 - kNearAnEnd;
}

}  // namespace

bool add_step_table(const CellGrid& grid, const std::string& name, const MeasurementHints& hints,
                    Measurements& measurements) {
  int first = 0;
  bool says_so = false;
  for (; first < grid.rows() && numbers_in_row(grid, first).empty(); ++first)
    says_so = says_so || lower_case(grid.cell(first, 0)).find("gbins") != std::string::npos;
  const std::vector<double> states_S = numbers_in_row(grid, first);
  const std::vector<double> chances = numbers_in_row(grid, first + 1);
  if (!are_axes(states_S, chances) || grid.rows() - first - 2 != std::ssize(chances)) {
    if (!says_so) return false;
    throw Error(
        "{}: a table of steps needs a row of rising conductances in S, a row of probabilities from "
        "0 to 1, and a row of steps for each of those",
        name);
  }
  std::vector<std::vector<double>> steps_S;
  for (int row = first + 2; row < grid.rows(); ++row) {
    const std::vector<double>& steps = steps_S.emplace_back(numbers_in_row(grid, row));
    if (steps.size() != states_S.size() ||
        std::ranges::any_of(steps, [](double step) { return std::abs(step) > 1; }))
      throw Error("{}:{}: expected a step in S for each of the {} conductances", name,
                  grid.line(row), states_S.size());
  }

  constexpr std::size_t kMostStates = 64;
  constexpr int kQuantiles = 200;
  const std::size_t states = std::min(states_S.size(), kMostStates);
  std::vector<PulseTrain> trains;
  double total_uS = 0;
  for (std::size_t state = 0; state < states; ++state) {
    const std::size_t column = state * (states_S.size() - 1) / (states - 1);
    std::vector<double> by_chance;
    for (std::size_t row = 0; row < chances.size(); ++row)
      by_chance.insert(by_chance.end(), {chances[row], 1e6 * steps_S[row][column]});
    for (int quantile = 0; quantile < kQuantiles; ++quantile) {
      const double step_uS = value_at(by_chance, (quantile + 0.5) / kQuantiles);
      trains.push_back({"", {1e6 * states_S[column], (1e6 * states_S[column]) + step_uS}});
      total_uS += step_uS;
    }
  }
  const PulseShape pulse = hinted_pulse(direction_to(total_uS, 0), hints, measurements.assumptions);
  for (PulseTrain& train : trains) train.pulses = {pulse};
  std::ranges::move(trains, std::back_inserter(measurements.trains));
  ConductanceRange range = measurements.table_range.value_or(kNoRange);
  for (const double state_S : states_S) range.widen_to(1e6 * state_S);
  measurements.table_range = range;
  measurements.assumptions.add(
      "a table of steps cannot show read noise, so all of its scatter is taken as that of the "
      "writes");
  return true;
}

}  // namespace neuristor
