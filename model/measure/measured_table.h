// A table of measurements, with the meaning and the unit of each column settled.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/data/number_table.h"
#include "model/measure/column_roles.h"
#include "model/measure/measurements.h"

namespace neuristor {

// What the user adds to the files.
struct MeasurementHints {
  std::optional<double> up_V;  // Of the pulses that raise the conductance.
  std::optional<double> down_V;
  std::vector<double> seconds;  // Of all pulses, or of those up and those down.
  std::optional<double> read_V;
  std::vector<std::string> columns;  // Headings for the files' own: one for each, or one for all.

  [[nodiscard]] bool are_of_pulses() const { return up_V || down_V || !seconds.empty(); }
};

class MeasuredTable {
 public:
  // Borrows the hints and the assumptions. Throws an Error if no column has readings.
  MeasuredTable(NumberTable table, const MeasurementHints& hints, Assumptions& assumptions);

  [[nodiscard]] const std::string& name() const { return table_.name(); }
  [[nodiscard]] int rows() const { return table_.rows(); }
  // Null if there is none.
  [[nodiscard]] const MeasuredColumn* column(Role role) const;
  [[nodiscard]] const MeasuredColumn* before() const { return before_ ? &*before_ : nullptr; }
  // All are of one kind.
  [[nodiscard]] const std::vector<MeasuredColumn>& readings() const { return readings_; }
  [[nodiscard]] std::vector<MeasuredColumn> currents() const;
  [[nodiscard]] bool is_normalised() const { return readings_[0].role == Role::kNormalised; }
  [[nodiscard]] bool has_read_volts() const { return readings_[0].role == Role::kCurrent; }

  [[nodiscard]] bool has_number(int row, const MeasuredColumn& column) const {
    return table_.has_number(row, column.index);
  }
  // In V, s or A. Throws an Error for a number that its column cannot have.
  [[nodiscard]] double value(int row, const MeasuredColumn& column) const;
  // Empty where one of several columns has a gap. Normalised readings stay as they are.
  [[nodiscard]] std::optional<double> reading_uS(int row, const MeasuredColumn& column) const;

  // Each cell's rows, by its name, in the order of the file.
  [[nodiscard]] std::vector<std::pair<std::string, std::vector<int>>> rows_by_cell() const;
  // True if a new cycle begins between these two rows.
  [[nodiscard]] bool starts_cycle(int earlier_row, int row) const;

 private:
  void name_columns();
  [[nodiscard]] std::vector<double> numbers_of(const MeasuredColumn& column) const;
  void choose_readings();
  void settle_unit();

  NumberTable table_;
  const MeasurementHints& hints_;
  Assumptions& assumptions_;
  std::vector<MeasuredColumn> columns_;
  std::vector<MeasuredColumn> readings_;
  std::optional<MeasuredColumn> before_;
};

}  // namespace neuristor
