#include "model/data/own_data.h"

#include <algorithm>
#include <set>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/class_names.h"
#include "model/data/held_out.h"
#include "model/data/input_scaling.h"
#include "model/data/labelled_file.h"
#include "model/data/sequences/sequence_files.h"
#include "model/data/version_1_data.h"

namespace neuristor {
namespace {

bool is_own_file(const fs::path& place, const DataRecord& record) {
  std::error_code absent;
  return fs::equivalent(place, record.path, absent);
}

void warn_of_untrained_classes(const LabelledSamples& all, const DataRecord& record) {
  if (!all.step_labels.empty()) return;
  std::set<std::string> untrained(all.labels.begin(), all.labels.end());
  for (const int row : record.training.rows) untrained.erase(all.labels[row]);
  if (untrained.empty() || record.training.rows.empty()) return;
  warn("{}: has no training sample of {}, so that cannot be learnt", all.name,
       short_list(std::vector(untrained.begin(), untrained.end())));
}

// A network that is retuned has a record already, and must not be tested on what it has seen.
DataRecord split_for_training(const LabelledSamples& all, const DataSettings& settings) {
  if (const DataRecord* earlier = settings.record.get()) {
    if (const std::vector<int> rows = training_rows(all, *earlier); !rows.empty()) {
      return record_of(all, rows, test_rows(all, *earlier, true).rows);
    }
  }
  return split_samples(all, settings.test_fraction);
}

DataSize fit_to(const LabelledSamples& all, DataSettings& settings) {
  name_classes(all, settings);
  DataRecord record = split_for_training(all, settings);
  record.path = locate_data(settings);
  record.test_fraction = settings.test_fraction;
  warn_of_untrained_classes(all, record);
  choose_scaling(record.training.rows.empty() ? all : all.select(record.training.rows), settings);
  DataSize size{static_cast<int>(all.features()), std::ranges::max(classes_of(all, settings)) + 1,
                static_cast<int>(record.training.rows.size())};
  for (std::size_t row = 1; row < all.starts.size(); ++row)
    size.most_steps =
        std::max(size.most_steps, static_cast<int>(all.starts[row] - all.starts[row - 1]));
  for (const StepLabels& labels : all.step_labels)
    size.classes = std::max(size.classes, std::ranges::max(labels) + 1);
  size.has_step_labels = !all.step_labels.empty();
  settings.record = std::make_shared<const DataRecord>(std::move(record));
  return size;
}

void take_version_1_columns(DataSettings& settings) {
  if (!settings.record || !settings.record->is_version_1) return;
  const auto& [label, inputs, ignored] = settings.record->version_1_columns;
  if (settings.label_column.find_first_not_of("0123456789") == std::string::npos) {
    settings.label_column = label;
  }
  settings.input_columns = inputs;
  settings.ignored_columns.insert(settings.ignored_columns.end(), ignored.begin(), ignored.end());
}

// Also gives the settings a record, if they lack one.
LabelledSamples read_for_run(DataSettings& settings) {
  const fs::path place = locate_data(settings);
  const DataRecord* record = settings.record.get();
  if (record != nullptr && record->is_version_1 &&
      (!record->has_rows() || is_own_file(place, *record))) {
    return read_version_1_data(settings);
  }
  take_version_1_columns(settings);
  LabelledSamples all = read_labelled(place, settings);
  if (record == nullptr) fit_to(all, settings);
  scale_as_pixels(all, settings);
  return all;
}

Dataset inputs_from(const LabelledSamples& all, std::span<const int> rows,
                    const DataSettings& settings) {
  LabelledSamples chosen = all.select(rows);
  std::vector<std::uint8_t> classes = classes_of(chosen, settings);
  return as_inputs(std::move(chosen), std::move(classes), settings);
}

Dataset training_inputs(const LabelledSamples& all, const DataSettings& settings) {
  std::vector<int> rows = training_rows(all, *settings.record);
  if (rows.empty()) {
    rows = split_samples(all, settings.test_fraction).training.rows;
    if (!settings.record->training.rows.empty()) {
      warn("{}: has none of the run's training samples, so a part of its own stands in for them",
           all.name);
    }
  }
  if (rows.empty()) {
    throw Error(
        "{}: holds only test samples; to train on a part of them, {}", all.name,
        all.first_test ? "give them as one file with no split" : "lower data.test_fraction");
  }
  return inputs_from(all, rows, settings);
}

Dataset test_inputs(const LabelledSamples& all, const DataSettings& settings) {
  const DataRecord& record = *settings.record;
  const bool is_own = is_own_file(locate_data(settings), record);
  if (record.has_rows() && settings.test_fraction != record.test_fraction &&
      (is_own || settings.test_fraction < 1)) {
    warn(
        "data.test_fraction was not used: a trained run tests on the samples that it held out, or "
        "on all that are new to it");
  }
  const TestRows test = test_rows(all, record, is_own);
  Dataset inputs = inputs_from(all, test.rows, settings);
  inputs.was_trained_on = test.were_trained_on;
  if (!record.training.rows.empty()) check_input_range(inputs, all.name);
  return inputs;
}

}  // namespace

DataSize fit_to_own_data(DataSettings& settings) {
  if (settings.record && !settings.record->has_rows()) settings.record = nullptr;
  return fit_to(read_labelled(locate_data(settings), settings), settings);
}

Dataset load_own_data(DataSettings settings, Split split) {
  const LabelledSamples all = read_for_run(settings);
  return split == Split::kTrain ? training_inputs(all, settings) : test_inputs(all, settings);
}

Dataset load_unlabelled(DataSettings settings, int network_inputs) {
  take_version_1_columns(settings);
  LabelledSamples samples = settings.are_sequences
                                ? read_unlabelled_sequences(settings, network_inputs)
                                : read_unlabelled(settings);
  scale_as_pixels(samples, settings);
  std::vector<std::uint8_t> classes(samples.size());
  Dataset inputs = as_inputs(std::move(samples), std::move(classes), settings);
  check_input_range(inputs, settings.input);
  if (settings.samples > 0) inputs.keep_first(settings.samples);
  return inputs;
}

}  // namespace neuristor
