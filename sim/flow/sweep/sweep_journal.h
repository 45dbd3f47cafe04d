// A sweep's folder, with all that it has measured so far.
#pragma once

#include <map>
#include <optional>

#include "model/base/communicator.h"
#include "model/base/files.h"
#include "model/base/progress.h"
#include "model/store/json.h"

namespace neuristor {

// Each rank keeps its own measurements in a file of its own, so the death of one loses
// nothing of the others'. The root takes them in at the end, or at the next start.
class SweepJournal {
 public:
  static constexpr const char* kPointsFile = "points.json";
  static constexpr const char* kTableFile = "points.csv";

  // A sweep that is resumed must warn as an unbroken one does, so warnings are kept too.
  struct Measurement {
    double accuracy = 0;
    std::vector<std::string> warnings{};
    Json figures{};  // In place of the accuracy.
  };

  // Empty unless the folder holds a sweep.
  [[nodiscard]] static std::optional<std::string> identity_in(const fs::path& folder);

  // Those of the command that last finished it.
  [[nodiscard]] static Json warnings_in(const fs::path& folder);

  // `identity` holds all that every measurement depends on. Throws an Error if the folder holds
  // anything but a sweep with that identity, or another process is writing it. Borrows the
  // communicator.
  SweepJournal(fs::path folder, std::string identity, const Communicator& communicator);

  [[nodiscard]] const fs::path& folder() const { return folder_; }
  [[nodiscard]] const Measurement* find(const std::string& name) const;
  // Saves too, unless it has just done so.
  void add(const std::string& name, Measurement measurement);
  void save();
  // Every rank calls it, once it has no more to add.
  void finish();
  // The root's last step.
  void save_points(const Json& points, std::string_view csv) const;

 private:
  using Measurements = std::map<std::string, Measurement>;

  [[nodiscard]] Measurements read(const fs::path& file) const;
  void take_in_members();

  fs::path folder_;
  std::string identity_;
  const Communicator& communicator_;
  Measurements kept_;    // What this rank saves.
  Measurements others_;  // What the root had at the start, in any other rank.
  FileDescriptor lock_;
  Stopwatch since_saved_;
};

}  // namespace neuristor
