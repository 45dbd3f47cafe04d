// A sweep's folder, with the accuracies that it has measured so far.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "neuristor/base/files.h"
#include "neuristor/base/progress.h"

namespace neuristor {

class SweepJournal {
 public:
  // `identity` holds all that every measurement depends on. Throws an Error if the folder holds
  // anything but a sweep with that identity, or another process is writing it.
  SweepJournal(fs::path folder, std::string identity);

  [[nodiscard]] const fs::path& folder() const { return folder_; }
  [[nodiscard]] std::optional<double> find(const std::string& measurement) const;

  // Saves too, unless it has just done so.
  void add(const std::string& measurement, double accuracy);
  void save();

 private:
  fs::path folder_;
  std::string identity_;
  std::map<std::string, double> accuracies_;
  FileDescriptor lock_;
  Stopwatch since_saved_;
};

}  // namespace neuristor
