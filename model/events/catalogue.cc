#include "model/events/catalogue.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <set>
#include <utility>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/events/event_file.h"
#include "model/events/heidelberg_splits.h"

namespace neuristor {
namespace {

using Catalogues = std::vector<Catalogue>;

int label_in(const std::string& text, const fs::path& file) {
  int label = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, label).ptr != end || label < 0 || label > kMostLabel) {
    throw Error("{}: its label is \"{}\", expected a whole number from 0 to {}", file.string(),
                text, kMostLabel);
  }
  return label;
}

// SPLIT/LABEL/FILE, or tonic's ibmGestureSPLIT/TRIAL/LABEL.npy. The split may be the place itself.
void add_labelled_paths(const FileListing& listing, Split split, Catalogues& found) {
  const fs::path top = listing.place.lexically_normal() / "";
  const std::string top_name = lower_case(top.parent_path().filename().string());
  std::map<fs::path, Catalogue> by_folder;
  for (const std::string& file : listing.recordings) {
    const fs::path parent = fs::path(file).parent_path();
    if (parent.empty()) continue;
    const fs::path folder = parent.parent_path();
    const std::string name =
        folder.empty() ? top_name.substr(0, top_name.find('.')) : plain_name(folder).string();
    const bool is_tonic = name == fmt::format("ibmgesture{}", name_of(split));
    if (!is_tonic && name != name_of(split)) continue;
    Catalogue& catalogue = by_folder[folder];
    if (catalogue.samples.empty()) {
      catalogue = {listing.place, is_tonic ? "tonic" : "class folders", listing.place / folder};
    }
    const fs::path label = is_tonic ? plain_name(file).stem() : parent.filename();
    catalogue.samples.push_back({file, label_in(label, listing.place / file)});
  }
  for (auto& [folder, catalogue] : by_folder) found.push_back(std::move(catalogue));
}

// The recordings in or below a list's folder, by the names that the list uses.
class Neighbours {
 public:
  Neighbours(const FileListing& listing, const fs::path& list) {
    const std::string folder = list.parent_path() / "";
    for (const std::string& file : listing.recordings) {
      if (file.starts_with(folder)) files_.emplace(key_of(plain_name(file).stem()), file);
    }
  }

  // N-MNIST's own files have numbers for names too, but only SLAYER's are .bs2 or beside a list.
  [[nodiscard]] bool are_listed_by_index(const fs::path& list) const {
    return std::ranges::any_of(files_, [&](const auto& entry) {
      const fs::path file = entry.second;
      return entry.first.find_first_not_of("0123456789") == std::string::npos &&
             (file.parent_path() == list.parent_path() || plain_name(file).extension() == ".bs2");
    });
  }

  [[nodiscard]] const std::string& take(const ListedRecording& listed) {
    if (!taken_.insert(key_of(listed.stem)).second) {
      throw Error("{}: names {} again", listed.place, listed.stem);
    }
    const auto [first, last] = files_.equal_range(key_of(listed.stem));
    if (first == last) throw Error("{}: there is no recording {}", listed.place, listed.stem);
    if (std::next(first) != last) {
      throw Error("{}: could mean {} or {}", listed.place, first->second, std::next(first)->second);
    }
    return first->second;
  }

 private:
  static std::string key_of(std::string stem) { return stem.erase(0, stem.find_first_not_of('0')); }

  std::multimap<std::string, std::string> files_;
  std::set<std::string> taken_;
};

Catalogue from_trials(const FileListing& listing, const fs::path& list, const TextFile& text) {
  Neighbours recordings(listing, list);
  Catalogue catalogue{listing.place, "DVS128 Gesture", text.name};
  for (const ListedRecording& trial : parse_trial_list(text)) {
    const fs::path file = recordings.take(trial);
    const std::string name = trial.stem + "_labels.csv";
    const auto labels = std::ranges::find_if(listing.texts, [&](const auto& entry) {
      return fs::path(entry.first).parent_path() == file.parent_path() &&
             plain_name(entry.first) == name;
    });
    if (labels == listing.texts.end()) {
      throw Error("{}: there is no {} beside {}", trial.place, name, file.string());
    }
    for (const auto& [label, window] : parse_gesture_labels(labels->second)) {
      catalogue.samples.push_back({file, label, window});
    }
  }
  return catalogue;
}

void add_lists(const FileListing& listing, Split split, Catalogues& found) {
  for (const auto& [list, text] : listing.texts) {
    const std::string name = plain_name(list);
    if (name == fmt::format("trials_to_{}.txt", name_of(split))) {
      found.push_back(from_trials(listing, list, text));
    } else if (name.starts_with(name_of(split)) && name.ends_with(".txt")) {
      Neighbours recordings(listing, list);
      if (!recordings.are_listed_by_index(list)) continue;
      Catalogue& catalogue = found.emplace_back(Catalogue{listing.place, "SLAYER", text.name});
      for (const ListedRecording& listed : parse_index_list(text)) {
        catalogue.samples.push_back({recordings.take(listed), listed.label});
      }
    }
  }
}

void add_all(const FileListing& listing, Split split, Catalogues& found) {
  add_labelled_paths(listing, split, found);
  add_lists(listing, split, found);
}

// A sample that is a fraction f of the way through its class comes at f of the whole.
void mix_classes(std::vector<SampleEntry>& samples) {
  std::array<double, kMostLabel + 1> sizes{};
  for (const SampleEntry& sample : samples) ++sizes[sample.label];
  std::array<double, kMostLabel + 1> placed{};
  std::map<std::pair<double, int>, SampleEntry> by_fraction;
  for (SampleEntry& sample : samples) {
    const int label = sample.label;
    by_fraction[{placed[label]++ / sizes[label], label}] = std::move(sample);
  }
  samples.clear();
  for (auto& [fraction, sample] : by_fraction) samples.push_back(std::move(sample));
}

// The layouts that have a file for each recording.
std::optional<Catalogue> find_recordings(const fs::path& place, Split split) {
  if (is_hdf5_file(place)) return std::nullopt;
  const FileListing listing = list_files(place);
  Catalogues found;
  add_all(listing, split, found);
  if (found.empty()) {
    const std::string other(name_of(split == Split::kTrain ? Split::kTest : Split::kTrain));
    for (const std::string& archive : listing.archives) {
      const std::string stem = plain_name(archive).stem();
      if (stem == other || stem == "ibmgesture" + other) continue;
      add_all(list_files(place / archive), split, found);
    }
  }
  if (found.empty()) return std::nullopt;
  if (found.size() > 1) {
    throw Error("{} and {} are two data sets; name a folder or an archive that holds one",
                found[0].origin, found[1].origin);
  }
  return std::move(found[0]);
}

}  // namespace

std::vector<Hdf5Location> heidelberg_candidates(const fs::path& place) {
  for (const Split split : {Split::kTrain, Split::kTest}) {
    if (is_hdf5_file(place)) break;
    if (find_recordings(place, split) || holds_images(place, split)) return {};
  }
  return find_hdf5_files(place);
}

std::optional<Catalogue> find_events(const fs::path& place, Split split, double test_fraction) {
  std::optional<Catalogue> found = find_recordings(place, split);
  if (!found) found = heidelberg_split(heidelberg_candidates(place), split, test_fraction);
  if (found) mix_classes(found->samples);
  return found;
}

bool holds_events(const fs::path& place, Split split) {
  return find_recordings(place, split) || !heidelberg_candidates(place).empty();
}

std::vector<std::pair<std::string, Catalogue>> find_all_events(const fs::path& place) {
  std::vector<std::pair<std::string, Catalogue>> splits;
  const auto add = [&](std::string_view name, std::optional<Catalogue> catalogue) {
    if (!catalogue) return;
    mix_classes(catalogue->samples);
    splits.emplace_back(name, std::move(*catalogue));
  };
  constexpr std::array kSplits{Split::kTrain, Split::kTest};
  for (const Split split : kSplits) add(name_of(split), find_recordings(place, split));
  if (!splits.empty()) return splits;
  const std::vector<Hdf5Location> files = heidelberg_candidates(place);
  if (files.size() == 1) {
    const std::optional<Split> named = files[0].split();
    add(named ? name_of(*named) : "all", whole_file(files[0]));
    return splits;
  }
  for (const Split split : kSplits) add(name_of(split), heidelberg_split(files, split, 0));
  return splits;
}

std::string expected_layouts(Split split) {
  return fmt::format(
      "{0}/LABEL/FILE, trials_to_{0}.txt, a list {0}*.txt of numbered files, tonic's folders, or a "
      "Heidelberg file such as shd_{0}.h5",
      name_of(split));
}

}  // namespace neuristor
