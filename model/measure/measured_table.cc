#include "model/measure/measured_table.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr const char* kColumnsAdvice =
    "name them in their order, as in --columns cell,voltage,width_ns,-,resistance";

double median_magnitude(std::vector<double> values) {
  if (values.empty()) return 0;
  for (double& value : values) value = std::abs(value);
  const auto middle = values.begin() + (std::ssize(values) / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

// It may start again from time to time.
bool counts_rows(const std::vector<double>& values) {
  std::size_t counted = 0;
  for (std::size_t at = 1; at < values.size(); ++at)
    counted += values[at] == values[at - 1] + 1 ? 1 : 0;
  return !values.empty() && (values[0] == 0 || values[0] == 1) && 4 * counted >= 3 * values.size();
}

// Real cells are from about 1 nS to 100 mS, so the size of the numbers tells what they are, and
// their scale.
std::pair<Role, double> unit_by_size(Role role, const std::vector<double>& numbers) {
  constexpr double kLargestInSi = 0.05;
  constexpr double kLargestNormalised = 2;
  constexpr double kFewestOhm = 1000;
  const double size = median_magnitude(numbers);
  const double scale = size < kLargestInSi ? 1 : 1e-6;
  if (role == Role::kCurrent) return {role, scale};
  const auto [lowest, highest] = std::ranges::minmax(numbers);
  if (highest > kLargestInSi &&
      ((role == Role::kUnnamed && highest <= kLargestNormalised) || lowest < -highest / 10))
    return {Role::kNormalised, 1};
  if (role == Role::kUnnamed && size >= kFewestOhm) return {Role::kResistance, 1};
  return {Role::kConductance, scale};
}

std::string unit_and_advice(Role role, double scale) {
  const std::string prefix = scale == 1 ? "" : "u";
  if (role == Role::kCurrent) return prefix + "A; name another with --columns, such as current_nA";
  return (role == Role::kResistance ? "ohm" : prefix + "S") +
         "; say what they are with --columns, and for currents give --read-volt";
}

}  // namespace

MeasuredTable::MeasuredTable(NumberTable table, const MeasurementHints& hints,
                             Assumptions& assumptions)
    : table_(std::move(table)), hints_(hints), assumptions_(assumptions) {
  name_columns();
  choose_readings();
  settle_unit();
}

void MeasuredTable::name_columns() {
  const std::vector<std::string>& given = hints_.columns;
  if (given.size() > 1 && std::ssize(given) != table_.columns()) {
    throw Error("{}: has {} columns, but --columns names {}; write - for one that is not needed",
                name(), table_.columns(), given.size());
  }
  for (int index = 0; index < table_.columns(); ++index) {
    const std::string own = table_.header().empty() ? "" : table_.header()[index];
    MeasuredColumn column = column_headed(given.size() > 1 ? given[index] : own, name());
    column.index = index;
    if (column.role == Role::kUnnamed && table_.columns() > 1 && counts_rows(numbers_of(column)))
      column.role = Role::kIndex;
    if (column.role >= Role::kUnnamed && given.size() == 1) {
      column = column_headed(given[0], name());
      column.index = index;
      column.heading = own;
    }
    // Such as the date, or a note.
    const bool needs_numbers = column.role != Role::kCell && column.role != Role::kCycle;
    if (needs_numbers && column.role != Role::kWidth && numbers_of(column).empty())
      column.role = Role::kIgnored;
    if (const MeasuredColumn* other = this->column(column.role);
        other != nullptr && (column.role == Role::kVolt || column.role == Role::kWidth)) {
      throw Error(R"({}: the columns "{}" and "{}" seem to hold the same; {})", name(),
                  other->heading, column.heading, kColumnsAdvice);
    }
    columns_.push_back(std::move(column));
  }
}

std::vector<double> MeasuredTable::numbers_of(const MeasuredColumn& column) const {
  std::vector<double> numbers;
  for (int row = 0; row < rows(); ++row) {
    if (table_.has_number(row, column.index)) numbers.push_back(table_.number(row, column.index));
  }
  return numbers;
}

void MeasuredTable::choose_readings() {
  const Role kind = std::ranges::max(columns_, {}, &MeasuredColumn::role).role;
  for (const MeasuredColumn& column : columns_) {
    if (kind < Role::kUnnamed ||
        (column.role != kind && (column.role != Role::kUnnamed || !column.is_before)))
      continue;
    if (column.is_before && !before_) {
      before_ = column;
    } else {
      readings_.push_back(column);
    }
  }
  if (readings_.empty()) {
    throw Error(
        "{}: no column has a conductance, a resistance or a current; its header is \"{}\"; {}",
        name(), fmt::join(table_.header(), ", "), kColumnsAdvice);
  }
  if (before_ && readings_.size() > 1)
    throw Error("{}: has one reading before each pulse, but several after it; {}", name(),
                kColumnsAdvice);
  if (readings_.size() == 1 || kind != Role::kUnnamed) return;
  constexpr double kWidestRatio = 300;
  std::vector<double> sizes;
  bool has_constant = false;
  for (const MeasuredColumn& column : readings_) {
    const std::vector<double> numbers = numbers_of(column);
    sizes.push_back(median_magnitude(numbers));
    has_constant = has_constant || (table_.header().empty() &&
                                    std::ranges::min(numbers) == std::ranges::max(numbers));
  }
  if (has_constant || std::ranges::max(sizes) > kWidestRatio * std::ranges::min(sizes))
    throw Error("{}: its {} columns are not all readings, and nothing says what they are; {}",
                name(), readings_.size(), kColumnsAdvice);
}

void MeasuredTable::settle_unit() {
  std::vector<double> numbers;
  for (const MeasuredColumn& column : readings_) {
    if (column.scale == 0) std::ranges::copy(numbers_of(column), std::back_inserter(numbers));
  }
  Role role = readings_[0].role;
  double scale = 1;
  if (!numbers.empty() && role != Role::kResistance && role != Role::kNormalised) {
    if (role == Role::kUnnamed && hints_.read_V) role = Role::kCurrent;
    std::tie(role, scale) = unit_by_size(role, numbers);
    if (role != Role::kNormalised)
      assumptions_.add_about(name(), "the readings have no unit, and are taken in {}",
                             unit_and_advice(role, scale));
  }
  for (MeasuredColumn& column : readings_) {
    column.role = role;
    if (column.scale == 0) column.scale = scale;
  }
  if (!before_) return;
  before_->role = role;
  if (before_->scale == 0) before_->scale = readings_[0].scale;
}

const MeasuredColumn* MeasuredTable::column(Role role) const {
  const auto found = std::ranges::find(columns_, role, &MeasuredColumn::role);
  return found == columns_.end() ? nullptr : &*found;
}

std::vector<MeasuredColumn> MeasuredTable::currents() const {
  std::vector<MeasuredColumn> found;
  std::ranges::copy_if(has_read_volts() ? readings_ : columns_, std::back_inserter(found),
                       [](const MeasuredColumn& column) { return column.role == Role::kCurrent; });
  return found;
}

double MeasuredTable::value(int row, const MeasuredColumn& column) const {
  const double number = table_.number(row, column.index) * (column.scale > 0 ? column.scale : 1);
  const auto expect = [&](bool is_good, const char* expected) {
    if (!is_good)
      throw Error("{}: is {:g}, expected {}", table_.place(row, column.index), number, expected);
  };
  if (column.role == Role::kVolt)
    expect(std::abs(number) <= 20, "a voltage within 20 V of 0; name any other unit in the header");
  if (column.role == Role::kWidth)
    expect(number >= 0 && number <= 10,
           "a width from 0 to 10 s; name any other unit in the header, or in --columns, such as "
           "width_ns");
  if (column.role == Role::kResistance) expect(number >= 1, "a resistance of at least 1 ohm");
  if (column.role == Role::kConductance)
    expect(std::abs(number) <= 1,
           "a conductance of at most 1 S; name any other unit in the header");
  if (column.role == Role::kReadVolt) expect(number != 0, "a read voltage other than 0");
  return number;
}

std::optional<double> MeasuredTable::reading_uS(int row, const MeasuredColumn& column) const {
  if (const std::string_view text = table_.text(row, column.index);
      readings_.size() > 1 && (text.empty() || is_missing_value(text)))
    return std::nullopt;
  constexpr double kOverflow = 1e30;  // Instruments write about 9.9e37 for one.
  if (std::abs(table_.number(row, column.index)) > kOverflow) {
    assumptions_.add_about(
        name(), "readings above 1e30 are taken as the instrument's overflow, and left out");
    return std::nullopt;
  }
  const double number = value(row, column);
  if (column.role == Role::kNormalised) return number;
  if (column.role != Role::kCurrent)
    return column.role == Role::kResistance ? 1e6 / number : 1e6 * number;
  constexpr double kUsualRead_V = 0.1;
  const MeasuredColumn* own = this->column(Role::kReadVolt);
  if (own == nullptr && !hints_.read_V)
    assumptions_.add_about(
        name(), "the currents are taken as read at {} V; give the right voltage with --read-volt",
        kUsualRead_V);
  return 1e6 * std::abs(number /
                        (own != nullptr ? value(row, *own) : hints_.read_V.value_or(kUsualRead_V)));
}

std::vector<std::pair<std::string, std::vector<int>>> MeasuredTable::rows_by_cell() const {
  std::vector<std::pair<std::string, std::vector<int>>> cells;
  std::map<std::string, std::size_t> places;
  for (int row = 0; row < rows(); ++row) {
    std::string cell;
    for (const MeasuredColumn& column : columns_) {
      if (column.role == Role::kCell) cell.append(table_.text(row, column.index)) += ' ';
    }
    const auto [place, is_new] = places.emplace(cell, cells.size());
    if (is_new) cells.emplace_back(cell, std::vector<int>{});
    cells[place->second].second.push_back(row);
  }
  return cells;
}

bool MeasuredTable::starts_cycle(int earlier_row, int row) const {
  const MeasuredColumn* cycle = column(Role::kCycle);
  if (cycle != nullptr && table_.text(row, cycle->index) != table_.text(earlier_row, cycle->index))
    return true;
  const MeasuredColumn* index = column(Role::kIndex);
  return index != nullptr && table_.has_number(row, index->index) &&
         table_.has_number(earlier_row, index->index) &&
         table_.number(row, index->index) < table_.number(earlier_row, index->index);
}

}  // namespace neuristor
