#include "sim/flow/sweep/sweep_journal.h"

#include "model/base/error.h"
#include "model/base/warning.h"

namespace neuristor {
namespace {

constexpr const char* kFileName = "sweep.json";
constexpr const char* kMemberPrefix = "sweep.rank-";
constexpr const char* kWarningsFile = "warnings.json";
constexpr int kFormatVersion = 1;
constexpr std::size_t kLimitBytes = 1 << 28;

}  // namespace

std::optional<std::string> SweepJournal::identity_in(const fs::path& folder) {
  std::optional<std::string> identity;
  if (const fs::path file = folder / kFileName; fs::is_regular_file(file)) {
    visit_json(read_file(file, kLimitBytes), file, [&](const Json& json) {
      if (json.contains("identity")) json["identity"].get_to(identity.emplace());
    });
  }
  return identity;
}

Json SweepJournal::warnings_in(const fs::path& folder) {
  std::vector<std::string> texts;
  if (const fs::path file = folder / kWarningsFile; fs::exists(file)) {
    visit_json(read_file(file, kLimitBytes), file, [&](const Json& json) { json.get_to(texts); });
  }
  return texts;
}

SweepJournal::SweepJournal(fs::path folder, std::string identity, const Communicator& communicator)
    : folder_(std::move(folder)), identity_(std::move(identity)), communicator_(communicator) {
  const fs::path path = folder_ / kFileName;
  if (communicator.is_root()) {
    make_folders(folder_);
    lock_ = lock_folder(folder_);
    if (fs::exists(path)) {
      kept_ = read(path);
    } else if (!fs::is_empty(folder_)) {
      throw Error("{}: exists, and is neither a sweep nor an empty folder", folder_.string());
    }
    take_in_members();
  }
  communicator.barrier();
  if (!communicator.is_root()) others_ = read(path);
}

SweepJournal::Measurements SweepJournal::read(const fs::path& file) const {
  Measurements measurements;
  visit_json(read_file(file, kLimitBytes), file, [&](const Json& json) {
    if (json.at("format_version") != kFormatVersion || json.at("identity") != identity_) {
      throw Error("{}: holds a sweep with other settings; name another folder with --out",
                  folder_.string());
    }
    const Json warnings = json.value("warnings", Json::object());
    for (const auto& [name, accuracy] : json.at("accuracies").items()) {
      measurements[name] = {accuracy, warnings.value(name, std::vector<std::string>{})};
    }
    const Json figures = json.value("figures", Json::object());
    for (const auto& [name, found] : figures.items()) measurements[name] = {.figures = found};
  });
  return measurements;
}

void SweepJournal::take_in_members() {
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
    if (entry.path().filename().string().starts_with(kMemberPrefix)) files.push_back(entry);
  }
  for (const fs::path& file : files) kept_.merge(read(file));
  save();
  for (const fs::path& file : files) fs::remove(file);
}

const SweepJournal::Measurement* SweepJournal::find(const std::string& name) const {
  for (const Measurements* measurements : {&kept_, &others_}) {
    if (measurements->contains(name)) return &measurements->at(name);
  }
  return nullptr;
}

void SweepJournal::add(const std::string& name, Measurement measurement) {
  constexpr double kLeastIntervalS = 0.2;
  kept_[name] = std::move(measurement);
  if (since_saved_.elapsed_s() > kLeastIntervalS) save();
}

void SweepJournal::save() {
  std::map<std::string, double> accuracies;
  std::map<std::string, std::vector<std::string>> warnings;
  std::map<std::string, Json> figures;
  for (const auto& [name, measurement] : kept_) {
    if (measurement.figures.is_object()) {
      figures[name] = measurement.figures;
      continue;
    }
    accuracies[name] = measurement.accuracy;
    if (!measurement.warnings.empty()) warnings[name] = measurement.warnings;
  }
  write_file_atomically(folder_ / (communicator_.is_root() ? kFileName
                                                           : fmt::format("{}{}.json", kMemberPrefix,
                                                                         communicator_.rank())),
                        pretty_json({{"format_version", kFormatVersion},
                                     {"identity", identity_},
                                     {"accuracies", accuracies},
                                     {"warnings", warnings},
                                     {"figures", figures}}));
  since_saved_ = {};
}

void SweepJournal::finish() {
  save();
  communicator_.barrier();
  if (communicator_.is_root() && communicator_.size() > 1) take_in_members();
}

void SweepJournal::save_points(const Json& points, std::string_view csv) const {
  write_file_atomically(folder_ / kWarningsFile, pretty_json(WarningLog::so_far()));
  write_file_atomically(folder_ / kTableFile, csv);
  write_file_atomically(folder_ / kPointsFile, pretty_json(points));
}

}  // namespace neuristor
