#include "model/events/heidelberg_splits.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <fstream>
#include <iterator>
#include <numbers>
#include <set>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/events/event_file.h"
#include "model/events/heidelberg.h"

namespace neuristor {
namespace {

// A word ends at anything but a letter, and before a capital that follows a small letter.
std::set<std::string> words_in(std::string_view name) {
  std::vector<std::string> words(1);
  unsigned char previous = 0;
  for (const unsigned char letter : name) {
    const bool is_letter = std::isalpha(letter) != 0;
    if (!is_letter || (std::isupper(letter) != 0 && std::islower(previous) != 0)) {
      words.emplace_back();
    }
    if (is_letter) words.back() += static_cast<char>(std::tolower(letter));
    previous = letter;
  }
  return {words.begin(), words.end()};
}

std::optional<Split> split_named_by(const fs::path& name) {
  const std::set<std::string> words = words_in(name.native());
  const bool is_train = words.contains("train") || words.contains("training");
  const bool is_test = words.contains("test") || words.contains("testing");
  if (is_train == is_test) return std::nullopt;
  return is_train ? Split::kTrain : Split::kTest;
}

Hdf5File open_hdf5(const Hdf5Location& file) {
  if (fs::is_regular_file(file.path())) return Hdf5File(file.path());
  std::optional<Hdf5File> member;
  for_each_file(
      file.place, [&](const fs::path& path) { return path == file.member; },
      [&](const fs::path& /*path*/, const ByteSource& source) { member.emplace(source); },
      kEventFolderLevels);
  if (!member) throw Error("{}: is not a file", file.path().string());
  return std::move(*member);
}

bool are_copies(const fs::path& first, const fs::path& second) {
  if (!fs::is_regular_file(first) || !fs::is_regular_file(second) ||
      fs::file_size(first) != fs::file_size(second)) {
    return false;
  }
  if (fs::equivalent(first, second)) return true;
  std::ifstream one(first, std::ios::binary);
  std::ifstream other(second, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return std::equal(Bytes(one), Bytes(), Bytes(other), Bytes());
}

// Multiples of the golden ratio, less their whole part, cover 0 to 1 evenly however few are taken.
// So each class gives its share, and a sample keeps its split when others are appended.
Catalogue part_of(Catalogue catalogue, Split split, double test_fraction) {
  const std::vector<SampleEntry> all = std::exchange(catalogue.samples, {});
  std::array<int, kMostLabel + 1> seen{};
  for (const SampleEntry& sample : all) {
    const bool is_test = std::fmod(++seen[sample.label] * std::numbers::phi, 1) < test_fraction;
    if (is_test == (split == Split::kTest)) catalogue.samples.push_back(sample);
  }
  if (catalogue.samples.empty()) {
    throw Error(
        "{}: with data.test_fraction {}, none of its {} samples is left to {} on; change that, or "
        "name a folder with a file for each split",
        catalogue.origin, test_fraction, all.size(), name_of(split));
  }
  if (split == Split::kTest && catalogue.samples.size() < all.size()) {
    warn(
        "{}: is the only file, so {} of its {} samples are held out as the test, by "
        "data.test_fraction; for a test file of its own, name a folder that has both",
        catalogue.origin, catalogue.samples.size(), all.size());
  }
  return catalogue;
}

std::optional<Hdf5Location> file_of(const std::vector<Hdf5Location>& files, Split split) {
  std::optional<Hdf5Location> found;
  for (const Hdf5Location& file : files) {
    if (file.split() != split) continue;
    if (found) {
      throw Error("{} and {} are two data sets; name a folder or an archive that holds one",
                  found->path().string(), file.path().string());
    }
    found = file;
  }
  return found;
}

}  // namespace

std::optional<Split> Hdf5Location::split() const {
  if (const std::optional<Split> named = split_named_by(path().filename())) return named;
  const std::string folder = lower_case(fs::path(member).parent_path().filename().string());
  for (const Split each : {Split::kTrain, Split::kTest}) {
    if (folder == name_of(each)) return each;
  }
  return std::nullopt;
}

std::vector<Hdf5Location> find_hdf5_files(const fs::path& place) {
  if (is_hdf5_file(place)) return {{place}};
  std::vector<Hdf5Location> files;
  std::set<fs::path> seen;
  // A name sorts before itself with ".gz".
  const auto add = [&](const FileListing& listing, const fs::path& folder) {
    for (const fs::path member : listing.hdf5_files) {
      if (!seen.insert(folder / member.parent_path() / plain_name(member)).second) continue;
      files.push_back({listing.place, member});
    }
  };
  const FileListing listing = list_files(place);
  add(listing, "");
  if (file_of(files, Split::kTrain) && file_of(files, Split::kTest)) return files;
  for (const fs::path archive : listing.archives) {
    add(list_files(place / archive), archive.parent_path());
  }
  return files;
}

Catalogue whole_file(const Hdf5Location& file) {
  const auto opened = std::make_shared<const HeidelbergFile>(open_hdf5(file));
  Catalogue catalogue{
      .place = file.place, .layout = "Heidelberg", .origin = opened->name(), .heidelberg = opened};
  for (const int label : opened->labels()) {
    catalogue.samples.push_back(
        {.label = label, .row = static_cast<int>(catalogue.samples.size())});
  }
  return catalogue;
}

std::optional<Catalogue> heidelberg_split(const std::vector<Hdf5Location>& files, Split split,
                                          double test_fraction) {
  if (files.size() == 1) {
    const Hdf5Location& only = files[0];
    if (only.split() != Split::kTest) return part_of(whole_file(only), split, test_fraction);
    if (split == Split::kTest) return whole_file(only);
    throw Error(
        "{}: is named for testing, so it has no training samples; name a folder that has "
        "the training file too",
        only.path().string());
  }
  const std::optional<Hdf5Location> train = file_of(files, Split::kTrain);
  const std::optional<Hdf5Location> test = file_of(files, Split::kTest);
  if (train && test && are_copies(train->path(), test->path())) {
    throw Error("{} and {} are the same; name one of them alone to hold test samples out of it",
                train->path().string(), test->path().string());
  }
  const std::optional<Hdf5Location>& wanted = split == Split::kTrain ? train : test;
  if (!wanted) return std::nullopt;
  return whole_file(*wanted);
}

void expect_unseen(const DataSettings& trained, const DataSettings& tested) {
  if (trained.path == tested.path && trained.test_fraction == tested.test_fraction) return;
  if (!fs::exists(trained.path) || !fs::exists(tested.path)) return;
  const std::vector<Hdf5Location> now = heidelberg_candidates(tested.path);
  if (now.empty()) return;
  const std::vector<Hdf5Location> then = heidelberg_candidates(trained.path);
  const std::optional learnt = then.size() == 1 ? then[0] : file_of(then, Split::kTrain);
  const std::optional test = now.size() == 1 ? now[0] : file_of(now, Split::kTest);
  if (!learnt || !test) return;
  if (learnt->path() != test->path() && !are_copies(learnt->path(), test->path())) return;
  const double held_out = then.size() == 1 ? trained.test_fraction : 0;
  if (test->split() != Split::kTest && tested.test_fraction <= held_out) return;
  throw Error(
      "{}: the run learnt from {:g}% of these samples, so they are no test; name "
      "another file, or leave data.test_fraction and --data as they were",
      test->path().string(), 100 * (1 - held_out));
}

}  // namespace neuristor
