#include "model/data/labelled_file.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/unicode.h"
#include "model/base/warning.h"
#include "model/data/class_names.h"
#include "model/data/labelled_arrays.h"
#include "model/data/labelled_table.h"
#include "model/data/picture_folder.h"
#include "model/data/sequences/sequence_files.h"
#include "model/data/split_paths.h"

namespace neuristor {
namespace {

std::string extension_of(const fs::path& path) {
  const fs::path name = lower_case(path.filename().string());
  return (name.extension() == ".gz" ? name.stem() : name).extension();
}

bool is_plain_text_file(const fs::path& path) {
  return is_one_of(extension_of(path), {".txt", ".data", ".dat", ".tab", ".asc"});
}

bool is_sample_file(const fs::path& path) {
  return fs::is_regular_file(path) &&
         !path.filename().string().starts_with("~$") &&  // Excel's lock.
         (is_plain_text_file(path) ||
          is_one_of(extension_of(path), {".csv", ".tsv", ".npz", ".xlsx", ".xlsm", ".xls"}));
}

// Beside recordings or their folders, a file such as train.txt is a list of them.
std::vector<fs::path> sample_files_in(const fs::path& folder) {
  std::vector<fs::path> files = entries_in(folder);
  const bool may_have_lists = std::ranges::any_of(files, [](const fs::path& path) {
    return !is_sample_file(path) && !is_one_of(extension_of(path), {".md", ".names", ".toml"});
  });
  std::erase_if(files, [&](const fs::path& path) {
    return !is_sample_file(path) || (may_have_lists && is_plain_text_file(path));
  });
  const auto is_table = [](const fs::path& path) { return !is_plain_text_file(path); };
  if (std::ranges::any_of(files, is_table)) std::erase_if(files, is_plain_text_file);
  return files;
}

// The file that stands for the place. Empty if there is none.
fs::path first_sample_file(const fs::path& place) {
  if (is_sample_file(place)) return place;
  const SplitPaths splits = find_split_paths(sample_files_in(place));
  return splits.training.value_or(splits.test.value_or(""));
}

LabelledSamples read_sample_file(const fs::path& path, DataSettings& settings, bool is_later) {
  if (extension_of(path) == ".npz") return read_labelled_arrays(path);
  const NumberTable table(path, settings.input_columns);
  const bool are_columns_known = is_later && !settings.input_columns.empty();
  return samples_in(table, are_columns_known ? match_columns(table, settings, true)
                                             : choose_columns(table, settings));
}

LabelledSamples read_split_files(const fs::path& folder, DataSettings& settings) {
  const std::vector<fs::path> files = sample_files_in(folder);
  const SplitPaths paths = find_split_paths(files);
  std::optional<LabelledSamples> training;
  std::optional<LabelledSamples> test;
  const bool has_run = settings.record != nullptr;
  if (paths.training) {
    training = read_sample_file(*paths.training, settings, has_run).only(Split::kTrain);
  }
  if (paths.test) {
    test = read_sample_file(*paths.test, settings, has_run || training).only(Split::kTest);
  }
  for (const fs::path& path : files) {
    const std::vector<std::string> words = words_in(path.stem().string());
    if (path == paths.training || path == paths.test) continue;
    if (!test || std::ranges::any_of(words, [](auto& word) { return word.starts_with("val"); })) {
      warn("{}: was not read, since it is named neither train nor test", path.string());
    }
  }
  return join_splits(folder.string(), std::move(training), std::move(test));
}

LabelledSamples read_any(const fs::path& place, DataSettings& settings) {
  if (settings.are_sequences) return read_labelled_sequences(place, settings);
  if (!fs::is_directory(place))
    return read_sample_file(place, settings, settings.record != nullptr);
  if (!first_sample_file(place).empty()) return read_split_files(place, settings);
  if (holds_picture_classes(place)) return read_picture_classes(place, settings);
  throw Error("{}: has no table or npz file named for a split, and no folders of pictures",
              place.string());
}

}  // namespace

bool holds_own_data(const fs::path& place) {
  return !first_sample_file(place).empty() || holds_picture_classes(place);
}

LabelledSamples read_labelled(const fs::path& place, DataSettings& settings) {
  LabelledSamples samples = read_any(place, settings);
  for (std::string& label : samples.labels) label = composed(trim(label));
  drop_unlabelled(samples, settings);
  return samples;
}

LabelledSamples read_unlabelled(DataSettings settings) {
  const fs::path place = settings.input;
  if (pictures_at(place).empty() && !holds_numpy_array(place) &&
      (fs::is_directory(place) || fs::is_regular_file(place)))
    refuse_sequences(place);
  if (fs::is_directory(place) || !pictures_at(place).empty()) return read_pictures(place, settings);
  if (!settings.input_columns.empty() && !holds_numpy_array(place)) {
    const NumberTable table(place, settings.input_columns);
    return samples_in(table, {match_columns(table, settings, false).inputs, {}});
  }
  FloatArray array = read_floats(place);
  if (array.values.empty()) throw Error("{}: is empty", settings.input);
  if (array.shape.size() < 2) array.shape = {1, array.values.size()};
  std::vector<std::string> labels(array.shape[0]);
  return {settings.input, std::move(array), std::move(labels)};
}

}  // namespace neuristor
