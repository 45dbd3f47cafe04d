#include "model/data/sequences/sequence_files.h"

#include <algorithm>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/byte_source.h"
#include "model/data/labelled_arrays.h"
#include "model/data/sequences/mat_file.h"
#include "model/data/sequences/sequence_arrays.h"
#include "model/data/sequences/sound_file.h"
#include "model/data/sequences/sound_folder.h"
#include "model/data/split_paths.h"

namespace neuristor {
namespace {

bool is_mat(const fs::path& path) { return lower_case(path.extension().string()) == ".mat"; }
bool is_npz(const fs::path& path) { return lower_case(path.extension().string()) == ".npz"; }

std::vector<fs::path> array_files_at(const fs::path& place) {
  std::vector<fs::path> files = fs::is_directory(place) ? entries_in(place) : std::vector{place};
  std::erase_if(files, [](const fs::path& path) { return !is_mat(path) && !is_npz(path); });
  return files;
}

ArrayFile open_arrays(const fs::path& path) {
  return is_mat(path) ? open_mat(path) : open_npz(path);
}

// The place itself, or else the only archive in it. Empty if neither has sounds.
fs::path sound_place(const fs::path& place) {
  if (holds_sounds(place)) return place;
  std::vector<fs::path> archives = entries_in(place);
  std::erase_if(archives,
                [](const fs::path& path) { return fs::is_directory(path) || !holds_sounds(path); });
  if (archives.size() > 1)
    throw Error("{} and {} both hold sounds; name one of them", archives[0].string(),
                archives[1].string());
  return archives.empty() ? fs::path() : archives[0];
}

LabelledSamples read_array_files(const fs::path& place, const std::vector<fs::path>& files,
                                 const DataSettings& settings) {
  const auto read = [&](const fs::path& path) {
    return read_sequence_arrays(open_arrays(path), path, settings);
  };
  if (files.size() == 1) return read(files[0]);
  const SplitPaths paths = find_split_paths(files);
  if (!paths.training && !paths.test) {
    throw Error("{}: has {} files of arrays, and none is named train or test; name one of them",
                place.string(), files.size());
  }
  for (const fs::path& path : files) {
    if (path != paths.training && path != paths.test)
      warn("{}: was not read, since it is named neither train nor test", path.string());
  }
  std::optional<LabelledSamples> training;
  std::optional<LabelledSamples> test;
  if (paths.training) training = read(*paths.training).only(Split::kTrain);
  if (paths.test) test = read(*paths.test).only(Split::kTest);
  return join_splits(place, std::move(training), std::move(test));
}

NamedArray input_array(const fs::path& path) {
  if (is_mat(path)) {
    ArrayFile file = open_mat(path);
    const std::optional<std::string> name =
        file.names.size() == 1 ? file.names[0] : take_array_name(file.names, kSampleNames, "");
    if (!name)
      throw Error("{}: has the arrays {}; expected only one, or x", path.string(),
                  short_list(file.names));
    return file.read(*name);
  }
  if (holds_numpy_array(path))
    return named_array(NpyArray(read_numpy_array(path, kArrayLimitBytes), path));
  const FloatArray table = read_floats(path);
  return {path, table.shape, {table.values.begin(), table.values.end()}};
}

}  // namespace

bool holds_sequences(const fs::path& place) {
  return is_mat(place) || has_sound_name(place) || std::ranges::any_of(entries_in(place), is_mat) ||
         !sound_place(place).empty();
}

bool holds_sequence_arrays(const fs::path& place) { return !array_files_at(place).empty(); }

void refuse_sequences(const fs::path& place) {
  if (!holds_sequences(place)) return;
  throw Error(
      "{}: sounds and MAT files are read as sequences; train with --set data.kind=sequences, or "
      "start from spoken-digits or ecg; save a plain table as CSV, xlsx or npz",
      place.string());
}

LabelledSamples read_labelled_sequences(const fs::path& place, DataSettings& settings) {
  if (!fs::exists(place)) throw Error("{}: no such file or folder", place.string());
  if (has_sound_name(place))
    throw Error("{}: is one recording; give a folder of them, or for its class use --input",
                place.string());
  if (const std::vector<fs::path> files = array_files_at(place); !files.empty())
    return read_array_files(place, files, settings);
  if (const fs::path sounds = sound_place(place); !sounds.empty())
    return read_labelled_sounds(sounds, settings.audio);
  throw Error(
      "{}: holds no sequences; expected WAV files in a folder or an archive, or npz or MAT files "
      "with x and y",
      place.string());
}

LabelledSamples read_unlabelled_sequences(DataSettings settings, int inputs) {
  const fs::path place = settings.input;
  if (!fs::exists(place)) throw Error("{}: no such file or folder", settings.input);
  if (!fs::is_directory(place) && !has_sound_name(place))
    return unlabelled_sequences(input_array(place), inputs);
  if (settings.audio.bands != inputs) {
    throw Error(
        "{}: sound gives audio.bands = {} inputs, but the network takes {}; give an array of steps "
        "x {}",
        settings.input, settings.audio.bands, inputs, inputs);
  }
  return read_sounds(place, settings.audio);
}

}  // namespace neuristor
