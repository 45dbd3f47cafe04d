#include "model/measure/measurement_files.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/byte_source.h"
#include "model/measure/orientation.h"
#include "model/measure/pulse_trains.h"
#include "model/measure/step_table.h"

namespace neuristor {
namespace {

std::vector<fs::path> tables_at(std::span<const fs::path> paths) {
  std::vector<fs::path> files;
  for (const fs::path& path : paths) {
    if (!fs::is_directory(path)) {
      files.push_back(path);
      continue;
    }
    std::set<fs::path> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
      const std::string stem = lower_case(entry.path().stem().string());
      if (entry.is_regular_file() && !is_one_of(stem, {"readme", "license", "licence", "notes"}) &&
          !stem.starts_with('.') && !stem.starts_with('~') &&
          is_one_of(lower_case(entry.path().extension().string()),
                    {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".gz"}))
        found.insert(entry.path());
    }
    if (found.empty()) throw Error("{}: holds no csv, tsv, txt, dat or xlsx file", path.string());
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

// Columns of unequal length may leave the last rows short.
NumberTable table_of(const CellGrid& grid, const std::string& name) {
  try {
    return {name, grid};
  } catch (const Error&) {
    CellGrid endless;
    for (int row = 0; row < grid.rows(); ++row)
      endless.add_row(grid.line(row), grid.cells(row), CellGrid::kEndless);
    return {name, std::move(endless)};
  }
}

std::set<double> values_in(const MeasuredTable& table, Role role) {
  std::set<double> values;
  const MeasuredColumn* column = table.column(role);
  for (int row = 0; column != nullptr && row < table.rows(); ++row)
    values.insert(table.value(row, *column));
  return values;
}

class MeasurementReader {
 public:
  explicit MeasurementReader(const MeasurementHints& hints) : hints_(hints) {}

  void add_file(const fs::path& path) {
    constexpr std::size_t kMostNumbers = 20'000'000;
    const std::string name = path.string();
    const CellGrid grid = parse_cells(read_unzipped(path, kTableLimitBytes), name);
    if (numbers_ += grid.size(); numbers_ > kMostNumbers)
      throw Error("{}: with it there are over {} cells of measurements; leave some out", name,
                  kMostNumbers);
    if (add_step_table(grid, name, hints_, all_)) {
      lacks_volts_ = lacks_widths_ = true;
      return;
    }
    const MeasuredTable table(with_ramps_in_columns(table_of(grid, name), all_.assumptions), hints_,
                              all_.assumptions);
    if (is_sweep(table)) {
      add_sweeps(table);
      return;
    }
    lacks_read_volts_ =
        lacks_read_volts_ || (table.has_read_volts() && table.column(Role::kReadVolt) == nullptr);
    if (is_retention(table)) {
      add_retention(table);
    } else {
      add_trains(table);
    }
  }

  Measurements finish() && {
    tell_cells_apart();
    if (!normalised_.empty()) scale_normalised();
    for (std::vector<PulseTrain>& trains : by_file_)
      std::ranges::move(trains, std::back_inserter(all_.trains));
    all_.has_voltages = !lacks_volts_;
    if ((hints_.up_V || hints_.down_V) && !lacks_volts_)
      warn("--volt-up and --volt-down were not used: no file has pulses without their voltages");
    if (!hints_.seconds.empty() && !lacks_widths_)
      warn("--seconds was not used: no file has pulses without their widths");
    if (hints_.read_V && !lacks_read_volts_)
      warn("--read-volt was not used: no file has currents without their voltage");
    return std::move(all_);
  }

 private:
  [[nodiscard]] bool is_sweep(const MeasuredTable& table) const {
    constexpr std::size_t kFewestVoltages = 4;
    return !table.currents().empty() && table.column(Role::kWidth) == nullptr &&
           table.column(Role::kReadVolt) == nullptr && !hints_.read_V && !hints_.are_of_pulses() &&
           values_in(table, Role::kVolt).size() >= kFewestVoltages;
  }

  void add_sweeps(const MeasuredTable& table) {
    all_.assumptions.add_about(
        table.name(),
        "taken as an I-V sweep; if the voltages are pulses, give --seconds and --read-volt");
    for (const MeasuredColumn& current : table.currents()) {
      std::vector<IvPoint>& sweep = all_.sweeps.emplace_back();
      for (int row = 0; row < table.rows(); ++row) {
        if (table.has_number(row, current))
          sweep.push_back(
              {table.value(row, *table.column(Role::kVolt)), table.value(row, current)});
      }
    }
  }

  // Pulses against time sweep their whole range up and down, as cells that are left alone do not.
  [[nodiscard]] bool is_retention(const MeasuredTable& table) const {
    if (table.column(Role::kTime) == nullptr || table.column(Role::kWidth) != nullptr ||
        table.before() != nullptr || hints_.are_of_pulses() || table.is_normalised() ||
        values_in(table, Role::kVolt).size() > 1)
      return false;
    std::vector<double> reads_uS;
    const auto cells = table.rows_by_cell();
    for (const int row : cells[0].second) {
      if (const std::optional<double> read_uS = table.reading_uS(row, table.readings()[0]))
        reads_uS.push_back(*read_uS);
    }
    constexpr std::size_t kFewestPulses = 12;
    constexpr double kLeastRatio = 1.5;
    return reads_uS.size() < kFewestPulses ||
           std::ranges::max(reads_uS) < kLeastRatio * std::ranges::min(reads_uS) ||
           turning_points(reads_uS).size() == 1;
  }

  void add_retention(const MeasuredTable& table) {
    all_.assumptions.add_about(table.name(),
                               "taken as retention, with each cell's earliest reading as what was "
                               "written; if there are pulses between the readings, give --seconds");
    const std::size_t before = all_.retention.size();
    for (const auto& [cell, rows] : table.rows_by_cell()) {
      for (const MeasuredColumn& column : table.readings()) {
        std::vector<std::pair<double, double>> reads;  // Time and conductance.
        for (const int row : rows) {
          if (const std::optional<double> read_uS = table.reading_uS(row, column))
            reads.emplace_back(table.value(row, *table.column(Role::kTime)),
                               std::max(*read_uS, 0.0));
        }
        std::ranges::sort(reads);
        for (const auto& [time_s, read_uS] : reads) {
          const double age_s = time_s - reads[0].first;
          if (age_s > 0)
            all_.retention.push_back({retained_cells_, reads[0].second, age_s, read_uS});
        }
        ++retained_cells_;
      }
    }
    if (all_.retention.size() == before)
      throw Error("{}: no cell has readings at two times", table.name());
  }

  void add_trains(const MeasuredTable& table) {
    lacks_volts_ = lacks_volts_ || table.column(Role::kVolt) == nullptr;
    lacks_widths_ = lacks_widths_ || table.column(Role::kWidth) == nullptr;
    if (table.is_normalised()) normalised_.push_back(by_file_.size());
    if (!by_file_.emplace_back(trains_in(table, hints_, all_.assumptions)).empty()) return;
    if (table.column(Role::kVolt) == nullptr && table.column(Role::kWidth) == nullptr)
      throw Error(
          "{}: has no two readings of the same cell and cycle, so it shows no pulse's step; a fit "
          "needs a reading after each pulse",
          table.name());
    throw Error("{}: has no pulse with a voltage and a width other than 0 between two readings",
                table.name());
  }

  // SET in one file and RESET in another are of one cell. Files that each have both are not.
  void tell_cells_apart() {
    const auto has_both = [](const std::vector<PulseTrain>& trains) {
      std::set<bool> signs;
      for (const PulseTrain& train : trains) {
        for (const PulseShape& pulse : train.pulses) signs.insert(pulse.volt > 0);
      }
      return signs.size() > 1;
    };
    if (by_file_.size() < 2 || !std::ranges::all_of(by_file_, has_both)) return;
    all_.assumptions.add("each of the {} files has SET and RESET, so each is taken as another cell",
                         by_file_.size());
    for (int file = 0; std::vector<PulseTrain>& trains : by_file_) {
      ++file;
      for (PulseTrain& train : trains) train.cell += fmt::format("/{}", file);
    }
  }

  void scale_normalised() {
    constexpr ConductanceRange kUsual{10, 100};
    ConductanceRange found = kNoRange;
    const auto for_each_read = [&](auto visit) {
      for (const std::size_t file : normalised_) {
        for (PulseTrain& train : by_file_[file]) std::ranges::for_each(train.reads_uS, visit);
      }
    };
    for_each_read([&](double read) { found.widen_to(read); });
    if (found.span_uS() == 0) return;
    for_each_read([&](double& read) {
      read = std::lerp(kUsual.low_uS, kUsual.high_uS, (read - found.low_uS) / found.span_uS());
    });
    all_.assumptions.add(
        "the readings are taken as normalised, and {:.3g} to {:.3g} as {} to {} uS; if they have a "
        "unit, name it with --columns",
        found.low_uS, found.high_uS, kUsual.low_uS, kUsual.high_uS);
  }

  const MeasurementHints& hints_;
  Measurements all_;
  std::vector<std::vector<PulseTrain>> by_file_;
  std::vector<std::size_t> normalised_;  // Of those files.
  std::size_t numbers_ = 0;
  int retained_cells_ = 0;
  bool lacks_volts_ = false;
  bool lacks_widths_ = false;
  bool lacks_read_volts_ = false;
};

}  // namespace

Measurements read_measurements(std::span<const fs::path> paths, const MeasurementHints& hints) {
  MeasurementReader reader(hints);
  for (const fs::path& file : tables_at(paths)) reader.add_file(file);
  return std::move(reader).finish();
}

}  // namespace neuristor
