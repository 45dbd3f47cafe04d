#include "neuristor/flow/sweep_journal.h"

#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/store/json.h"

namespace neuristor {
namespace {

constexpr const char* kFileName = "sweep.json";
constexpr int kFormatVersion = 1;

}  // namespace

SweepJournal::SweepJournal(fs::path folder, std::string identity)
    : folder_(std::move(folder)), identity_(std::move(identity)) {
  constexpr std::size_t kLimitBytes = 1 << 28;
  make_folders(folder_);
  lock_ = lock_folder(folder_);
  const fs::path path = folder_ / kFileName;
  if (!fs::exists(path)) {
    if (!fs::is_empty(folder_)) {
      throw Error("{}: exists, and is neither a sweep nor an empty folder", folder_.string());
    }
    save();
    return;
  }
  visit_json(read_file(path, kLimitBytes), path, [&](const Json& json) {
    if (json.at("format_version") != kFormatVersion || json.at("identity") != identity_) {
      throw Error("{}: holds a sweep with other settings; name another folder with --out",
                  folder_.string());
    }
    json.at("accuracies").get_to(accuracies_);
  });
}

std::optional<double> SweepJournal::find(const std::string& measurement) const {
  const auto found = accuracies_.find(measurement);
  return found == accuracies_.end() ? std::nullopt : std::optional(found->second);
}

void SweepJournal::add(const std::string& measurement, double accuracy) {
  constexpr double kLeastIntervalS = 0.2;
  accuracies_[measurement] = accuracy;
  if (since_saved_.elapsed_s() > kLeastIntervalS) save();
}

void SweepJournal::save() {
  write_file_atomically(folder_ / kFileName, pretty_json({{"format_version", kFormatVersion},
                                                          {"identity", identity_},
                                                          {"accuracies", accuracies_}}));
  since_saved_ = {};
}

}  // namespace neuristor
