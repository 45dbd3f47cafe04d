#include "model/data/sequences/sound_folder.h"

#include <algorithm>
#include <map>
#include <regex>
#include <set>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/random.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/byte_source.h"
#include "model/data/sequences/mel_bank.h"
#include "model/data/split_paths.h"

namespace neuristor {
namespace {

constexpr int kSoundLevels = 5;

// Gathers sounds as frames, and warns once of each kind of doubt.
class Listener {
 public:
  // Borrows the settings.
  explicit Listener(AudioSettings& audio) : audio_(audio) {}

  void add(const fs::path& path, const ByteSource& source) {
    constexpr double kSpeechBand_Hz = 8000;
    const Sound sound = decode_sound(source.read_all(kArrayLimitBytes / 2), source.name);
    if (audio_.highest_Hz == 0) audio_.highest_Hz = std::min(kSpeechBand_Hz, sound.rate_Hz / 2);
    if (!bank_ || bank_->rate_Hz() != sound.rate_Hz) bank_.emplace(audio_, sound.rate_Hz);
    const std::size_t frames = bank_->frames_in(sound);
    check_steps(frames, source.name);
    values_ += frames * audio_.bands;
    if (values_ > kArrayLimitBytes / sizeof(float)) {
      throw Error(
          "{}: takes the data past the limit of 2^29 values; raise audio.hop_ms, or give fewer "
          "files",
          source.name);
    }
    const std::vector<float>& own = frames_[path] = bank_->frames(sound);
    if (std::ranges::max(own) == 0) silent_.push_back(path);
    if (sound.is_cut_short) cut_short_.push_back(path);
    if (sound.rate_Hz < 2 * audio_.highest_Hz) narrow_.push_back(path);
  }

  // In the order of their paths.
  [[nodiscard]] const std::map<fs::path, std::vector<float>>& finish(
      const std::string& name) const {
    if (frames_.empty()) throw Error("{}: holds no WAV files", name);
    if (!silent_.empty()) warn("{}: there is only silence in {}", name, short_list(silent_));
    if (!cut_short_.empty())
      warn("{}: read only what is there of {}, which ends before its header says; copy it again",
           name, short_list(cut_short_));
    if (!narrow_.empty()) {
      warn(
          "{}: the rate of {} is too low for bands up to {:g} Hz, so the highest are empty; see "
          "audio.highest_Hz",
          name, short_list(narrow_), audio_.highest_Hz);
    }
    return frames_;
  }

 private:
  AudioSettings& audio_;
  std::optional<MelBank> bank_;
  std::size_t values_ = 0;
  std::map<fs::path, std::vector<float>> frames_;
  std::vector<std::string> silent_;
  std::vector<std::string> cut_short_;
  std::vector<std::string> narrow_;
};

struct Take {
  fs::path path;
  std::string folder{};  // The innermost that is not named for a split.
  std::optional<Split> split{};
};

Take take_at(const fs::path& path) {
  Take take{path};
  for (const fs::path& folder : path.parent_path()) {
    const SplitPaths named = find_split_paths({folder});
    if (named.training || named.test) {
      take.split = named.test ? Split::kTest : Split::kTrain;
      take.folder = "";
    } else {
      take.folder = folder;
    }
  }
  return take;
}

// The Free Spoken Digit Dataset's DIGIT_SPEAKER_INDEX.
std::optional<int> spoken_digit_index(const Take& take) {
  static const std::regex kName(R"(\d_[^_]{1,64}_(\d{1,6}))");
  const std::string stem = take.path.stem();
  std::smatch found;
  return std::regex_match(stem, found, kName) ? std::optional(std::stoi(found[1])) : std::nullopt;
}

void choose_splits(std::vector<Take>& takes, const std::set<fs::path>& listed,
                   const std::string& name) {
  constexpr int kTestIndices = 5;
  if (std::ranges::any_of(takes, [](const Take& take) { return take.split.has_value(); })) {
    if (!listed.empty())
      warn("{}: testing_list.txt was not used, since folders are named for the splits", name);
  } else if (!listed.empty()) {
    std::size_t found = 0;
    for (Take& take : takes) {
      take.split = listed.contains(take.path) ? Split::kTest : Split::kTrain;
      found += take.split == Split::kTest ? 1 : 0;
    }
    if (found < listed.size())
      warn("{}: lacks {} of the {} files that testing_list.txt names", name, listed.size() - found,
           listed.size());
  } else if (std::ranges::all_of(
                 takes, [](const Take& take) { return spoken_digit_index(take).has_value(); }) &&
             spoken_digit_index(std::ranges::max(takes, {}, spoken_digit_index)) >= kTestIndices) {
    for (Take& take : takes)
      take.split = spoken_digit_index(take) < kTestIndices ? Split::kTest : Split::kTrain;
  }
}

std::set<fs::path> paths_listed_in(const ByteSource& list, const fs::path& folder) {
  constexpr std::size_t kLimitBytes = 1 << 26;
  std::string text = decode_text(list.read_all(kLimitBytes), list.name);
  std::ranges::replace(text, '\\', '/');
  std::set<fs::path> paths;
  for (const std::string_view line : lines_of(text)) {
    if (!trim(line).empty()) paths.insert((folder / trim(line)).lexically_normal());
  }
  return paths;
}

std::string label_of(const Take& take, bool has_class_folders, const std::string& name) {
  const std::string stem = take.path.stem();
  const std::size_t underscore = stem.find('_');
  if (!has_class_folders && underscore != std::string::npos) return stem.substr(0, underscore);
  if (!take.folder.empty()) return take.folder;
  throw Error(
      "{}: {} has no label; put it in a folder named for its class, or name it LABEL_{}; for its "
      "class, use --input",
      name, take.path.string(), take.path.filename().string());
}

}  // namespace

bool holds_sounds(const fs::path& place) {
  struct Found : std::exception {};  // Spares unpacking the rest of an archive.
  if (!fs::is_directory(place) && !is_archive(place)) return false;
  try {
    for_each_file(
        place, [](const fs::path& path) { return has_sound_name(path) ? throw Found{} : false; },
        {}, kSoundLevels);
  } catch (const Found&) {
    return true;
  }
  return false;
}

LabelledSamples read_labelled_sounds(const fs::path& place, AudioSettings& audio) {
  Listener listener(audio);
  std::set<fs::path> listed;
  std::vector<std::string> unread;
  const auto is_wanted = [&](const fs::path& path) {
    // Speech Commands keeps noise in such a folder.
    const bool is_aside = path.parent_path().filename().string().starts_with('_');
    const bool is_other_sound = is_one_of(lower_case(path.extension().string()),
                                          {".mp3", ".ogg", ".m4a", ".aif", ".aiff", ".opus"});
    if (is_other_sound || (is_aside && has_sound_name(path))) unread.push_back(path);
    return !is_aside && (has_sound_name(path) || path.filename() == "testing_list.txt");
  };
  for_each_file(
      place, is_wanted,
      [&](const fs::path& path, ByteSource& source) {
        if (has_sound_name(path)) {
          listener.add(path, source);
        } else {
          listed.merge(paths_listed_in(source, path.parent_path()));
        }
      },
      kSoundLevels);
  LabelledSamples samples{place.string(), {}, {}};
  const auto& frames = listener.finish(samples.name);
  std::ranges::sort(unread);
  if (!unread.empty())
    warn(
        "{}: read only WAV and FLAC files, outside folders whose name starts with _, and so not {}",
        samples.name, short_list(unread));

  std::vector<Take> takes;
  std::set<std::string> folders;
  // Names sort by class, but the first few samples should stand for all.
  takes.resize(frames.size());
  const std::vector<int> places =
      Random(0, StreamId::kTestSplit, {1}).permutation(static_cast<int>(frames.size()));
  for (std::size_t index = 0; const auto& [path, values] : frames)
    folders.insert((takes[places[index++]] = take_at(path)).folder);
  folders.erase("");
  choose_splits(takes, listed, samples.name);
  for (const bool are_tests : {false, true}) {
    for (const Take& take : takes) {
      if ((take.split == Split::kTest) != are_tests) continue;
      if (are_tests && !samples.first_test) samples.first_test = samples.size();
      samples.add_sequence(frames.at(take.path), audio.bands,
                           label_of(take, folders.size() > 1, samples.name));
    }
  }
  const auto disagrees = [](const Take& take) {
    return spoken_digit_index(take) && take.folder != take.path.stem().string().substr(0, 1);
  };
  if (folders.size() > 1 && std::ranges::all_of(takes, disagrees)) {
    warn(
        "{}: the folders were taken as the classes, though each name starts with a digit; for the "
        "digits, put all files in one folder",
        samples.name);
  }
  return samples;
}

LabelledSamples read_sounds(const fs::path& place, AudioSettings& audio) {
  Listener listener(audio);
  for (const fs::path& path : sounds_at(place)) {
    visit_file(path, [&](const ByteSource& source) { listener.add(path.filename(), source); });
  }
  LabelledSamples samples{place.string(), {}, {}};
  for (const auto& [path, values] : listener.finish(samples.name))
    samples.add_sequence(values, audio.bands, "");
  return samples;
}

std::vector<fs::path> sounds_at(const fs::path& place) {
  std::vector<fs::path> sounds = fs::is_directory(place) ? entries_in(place) : std::vector{place};
  std::erase_if(sounds, [](const fs::path& path) { return !has_sound_name(path); });
  return sounds;
}

}  // namespace neuristor
