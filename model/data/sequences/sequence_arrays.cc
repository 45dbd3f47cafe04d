#include "model/data/sequences/sequence_arrays.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/labelled_arrays.h"

namespace neuristor {
namespace {

constexpr std::size_t kMostStepClasses = 256;

// One sample's part of an array, with any padding.
struct StepTable {
  std::string name;
  std::size_t steps = 0;
  std::size_t width = 0;
  std::span<const double> numbers{};
  bool is_transposed = false;

  [[nodiscard]] double at(std::size_t step, std::size_t column) const {
    return numbers[is_transposed ? (column * steps) + step : (step * width) + column];
  }
};

// MATLAB's own toolboxes keep a sequence as channels by steps, which shows in that the columns
// vary.
std::vector<StepTable> tables_of_cells(const NamedArray& array) {
  for (const NamedArray& cell : array.cells) {
    if (cell.numbers.empty() || cell.shape.size() != 2)
      throw Error("{}: has the shape {}, expected numbers of steps by channels", cell.name,
                  cell.shape);
  }
  const auto is_even = [&](int axis) {
    return std::ranges::all_of(array.cells, [&](const NamedArray& cell) {
      return cell.shape[axis] == array.cells[0].shape[axis];
    });
  };
  const bool is_transposed = is_even(0) && (!is_even(1) || array.cells[0].shape[0] == 1);
  std::vector<StepTable> tables;
  for (const NamedArray& cell : array.cells) {
    tables.push_back({cell.name, cell.shape[is_transposed ? 1 : 0],
                      cell.shape[is_transposed ? 0 : 1], cell.numbers, is_transposed});
    if (tables.back().width != tables[0].width) {
      throw Error("{}: has {} channels, but {} has {}", cell.name, tables.back().width,
                  tables[0].name, tables[0].width);
    }
  }
  return tables;
}

std::vector<StepTable> tables_of(const NamedArray& array) {
  if (!array.cells.empty()) return tables_of_cells(array);
  if (array.numbers.empty() || array.shape.size() < 2) {
    throw Error("{}: has the shape {}, expected numbers of samples by steps by channels",
                array.name, array.shape);
  }
  const std::size_t size = array.numbers.size() / array.shape[0];
  std::vector<StepTable> tables;
  tables.reserve(array.shape[0]);
  for (std::size_t sample = 0; sample < array.shape[0]; ++sample) {
    tables.push_back({fmt::format("{}[{}]", array.name, sample), array.shape[1],
                      size / array.shape[1],
                      std::span(array.numbers).subspan(sample * size, size)});
  }
  return tables;
}

// Without the steps at its end that are all NaN.
std::size_t steps_before_padding(const StepTable& table) {
  for (std::size_t steps = table.steps; steps > 0; --steps) {
    for (std::size_t column = 0; column < table.width; ++column) {
      if (!std::isnan(table.at(steps - 1, column))) return steps;
    }
  }
  throw Error("{}: has only NaN; remove that sample", table.name);
}

LabelledSamples cut_to_length(const std::string& name, std::span<const StepTable> tables,
                              const std::optional<NamedArray>& lengths) {
  if (lengths && lengths->numbers.size() != tables.size()) {
    throw Error("{}: has the shape {}, expected a number for each of {} samples", lengths->name,
                lengths->shape, tables.size());
  }
  LabelledSamples samples{name, {}, {}};
  for (const StepTable& table : tables) {
    const double given = lengths ? lengths->numbers[samples.labels.size()] : 1;
    if (given < 1 || given > static_cast<double>(table.steps) || given != std::floor(given)) {
      throw Error("{}: has the length {}, expected a whole number from 1 to {}", table.name, given,
                  table.steps);
    }
    const std::size_t steps =
        lengths ? static_cast<std::size_t>(given) : steps_before_padding(table);
    check_steps(steps, table.name);
    std::vector<float> values(steps * table.width);
    for (std::size_t at = 0; at < values.size(); ++at) {
      const double value = table.at(at / table.width, at % table.width);
      values[at] = static_cast<float>(value);
      if (std::isfinite(values[at])) continue;
      throw Error(
          "{}: channel {} of step {} is {}, not a finite float; fill the gap, since NaN may only "
          "pad a sample's end",
          table.name, at % table.width, at / table.width, value);
    }
    samples.add_sequence(values, table.width, "");
  }
  return samples;
}

// From a class's number, or from a one-hot row.
std::int16_t class_at(const StepTable& table, std::size_t step) {
  if (table.width == 1) {
    const double number = table.at(step, 0);
    if (std::isnan(number) || number == kNoLabel) return kNoLabel;
    if (number >= 0 && number < kMostStepClasses && number == std::floor(number))
      return static_cast<std::int16_t>(number);
    throw Error("{}: has {} at {}, expected a class from 0 to {}, or -1 for none", table.name,
                number, step, kMostStepClasses - 1);
  }
  std::int16_t hot = kNoLabel;
  for (std::size_t column = 0; column < table.width; ++column) {
    if (table.at(step, column) == 0) continue;
    if (table.at(step, column) != 1 || hot != kNoLabel || column >= kMostStepClasses) {
      throw Error(
          "{}: row {} is not one-hot, of up to {} classes; give each class's number instead",
          table.name, step, kMostStepClasses);
    }
    hot = static_cast<std::int16_t>(column);
  }
  return hot;
}

void label_steps(LabelledSamples& samples, std::span<const StepTable> tables,
                 const DataSettings& settings) {
  std::size_t unlabelled = 0;
  for (std::size_t row = 0; row < tables.size(); ++row) {
    const std::size_t steps = samples.starts[row + 1] - samples.starts[row];
    if (tables[row].steps < steps)
      throw Error("{}: has {} labels, but its sample has {} steps", tables[row].name,
                  tables[row].steps, steps);
    StepLabels& labels = samples.step_labels.emplace_back();
    std::array<int, kMostStepClasses> counts{};
    for (std::size_t step = 0; step < steps; ++step) {
      labels.push_back(class_at(tables[row], step));
      if (labels.back() == kNoLabel && settings.unlabelled_as_zero) labels.back() = 0;
      if (labels.back() == kNoLabel) {
        ++unlabelled;
      } else {
        ++counts[labels.back()];
      }
    }
    samples.labels[row] = std::to_string(std::ranges::max_element(counts) - counts.begin());
  }
  if (unlabelled == samples.starts.back())
    throw Error("{}: no step has a label; for their classes, use --input", samples.name);
  if (unlabelled == 0) return;
  warn(
      "{}: {} of {} steps have no label, and are left out of the loss and the accuracy; "
      "data.unlabelled_steps=class_0 counts them",
      samples.name, unlabelled, samples.starts.back());
}

bool is_one_hot(const StepTable& table) {
  return std::ranges::count(table.numbers, 1) == 1 &&
         std::ranges::count(table.numbers, 0) + 1 == std::ssize(table.numbers);
}

bool is_one_label(const NamedArray& cell) { return cell.numbers.size() + cell.texts.size() <= 1; }

void label_samples(LabelledSamples& samples, const NamedArray& y) {
  const std::size_t width = y.numbers.size() / samples.labels.size();
  for (std::size_t row = 0; std::string& label : samples.labels) {
    const NamedArray& holder = y.cells.empty() ? y : y.cells[row];
    const std::size_t at = y.cells.empty() ? row : 0;
    if (width > 1) {
      const int hot = class_at({y.name, samples.labels.size(), width, y.numbers}, row);
      label = hot == kNoLabel ? "" : std::to_string(hot);
    } else if (at < holder.texts.size()) {
      label = holder.texts[at];
    } else if (at < holder.numbers.size()) {
      label = number_label(holder.numbers[at]);
    }
    ++row;
  }
}

LabelledSamples labelled_sequences(const NamedArray& x, const NamedArray& y,
                                   const std::optional<NamedArray>& lengths,
                                   const DataSettings& settings) {
  const std::vector<StepTable> tables = tables_of(x);
  LabelledSamples samples = cut_to_length(x.name, tables, lengths);
  const std::size_t elements = y.numbers.size() + y.texts.size() + y.cells.size();
  const bool is_list = elements == tables.size();
  const bool has_rows = !y.numbers.empty() && y.shape.size() > 1 && y.shape[0] == tables.size();
  const bool has_steps = has_rows && !is_list && y.shape[1] == tables[0].steps;
  if (!is_list && !has_steps && (!has_rows || y.shape.size() != 2)) {
    throw Error(
        "{}: has the shape {}, but {} has {}; expected a label for each sample, or for each step "
        "of each",
        y.name, y.shape, x.name, x.shape);
  }
  if (has_steps && y.shape.size() == 2 && std::ranges::all_of(tables_of(y), is_one_hot)) {
    warn(
        "{}: was taken as a class for each step, but may be one-hot; in that case, give each "
        "sample's class as a number",
        y.name);
  }
  if (has_steps || !std::ranges::all_of(y.cells, is_one_label)) {
    label_steps(samples, tables_of(y), settings);
  } else {
    label_samples(samples, y);
  }
  return samples;
}

}  // namespace

LabelledSamples read_sequence_arrays(const ArrayFile& file, const std::string& name,
                                     const DataSettings& settings) {
  static constexpr std::array kLengthNames{"lengths", "length", "len"};
  std::vector<std::string> unused = file.names;
  std::erase_if(unused, [&](const std::string& key) {
    return std::ranges::count(settings.ignored_columns, key) > 0;
  });
  const auto take = [&](std::span<const char* const> roles,
                        std::string_view part) -> std::optional<NamedArray> {
    const std::optional<std::string> key = take_array_name(unused, roles, part);
    return key ? std::optional(file.read(*key)) : std::nullopt;
  };
  const auto take_split = [&](std::string_view part) -> std::optional<LabelledSamples> {
    const std::optional<NamedArray> x = take(kSampleNames, part);
    const std::optional<NamedArray> y = take(kLabelNames, part);
    if (!x && !y) return std::nullopt;
    if (!x) throw Error("{}: has no samples beside it", y->name);
    if (!y) throw Error("{}: has no labels beside it; for its classes, use --input", x->name);
    return labelled_sequences(*x, *y, take(kLengthNames, part), settings);
  };
  std::optional<LabelledSamples> training = take_split("train");
  std::optional<LabelledSamples> test = take_split("test");
  if (!training) training = take_split("");
  if (!training && !test) {
    throw Error("{}: has the arrays {}; expected x and y, or x_train, y_train, x_test and y_test",
                name, short_list(file.names));
  }
  if (!unused.empty()) {
    warn(
        "{}: only the samples, their labels and their lengths were read, and not {}; "
        "data.ignored_columns may list them",
        name, short_list(unused));
  }
  return join_splits(name, std::move(training), std::move(test));
}

LabelledSamples unlabelled_sequences(NamedArray array, std::size_t channels) {
  const bool is_one =
      array.shape.size() == 1 || (array.shape.size() == 2 && array.shape[1] == channels);
  if (array.cells.empty() && is_one) array.shape.insert(array.shape.begin(), 1);
  const std::vector<StepTable> tables = tables_of(array);
  if (tables[0].width != channels) {
    throw Error("{0}: has the shape {1}, expected steps x {2} or samples x steps x {2}", array.name,
                std::span(array.shape).subspan(is_one ? 1 : 0), channels);
  }
  return cut_to_length(array.name, tables, std::nullopt);
}

}  // namespace neuristor
