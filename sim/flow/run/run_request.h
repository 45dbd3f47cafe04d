// From what a user asked for to an experiment, and a folder to train it in.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/frontend/toml/experiment.h"
#include "model/store/run_folder.h"
#include "sim/flow/context.h"

namespace neuristor {

[[nodiscard]] std::vector<std::string> bundled_experiments();

// From a bundled name or a TOML file, and checked.
[[nodiscard]] Experiment load_experiment(const std::string& name,
                                         const std::vector<std::string>& overrides);
// The same, with its data found. What the user has not set is made to fit their own samples.
[[nodiscard]] Experiment resolve_experiment(const std::string& name,
                                            const std::vector<std::string>& overrides);

// The overrides, and the keys in which a user's own experiment file differs from the defaults.
[[nodiscard]] std::vector<std::string> users_settings(const std::string& name,
                                                      std::vector<std::string> overrides);

struct RunRequest {
  std::string experiment;  // A bundled name or a TOML file; with `resume`, also a run folder.
  std::vector<std::string> overrides;
  fs::path out;  // If empty, runs/NAME, or runs/NAME-2 and so on.
  bool resume = false;
  bool force = false;
  fs::path first_weights{};  // Training starts from this file's, if it is named.
  std::shared_ptr<const DataRecord> earlier_data{};  // Of a network that is to be retuned.
};

// Nothing is written until start(), so that bad input leaves no folder behind.
class PlannedRun {
 public:
  explicit PlannedRun(const RunRequest& request);
  // A new run of this experiment, which is named after the request's file.
  PlannedRun(const RunRequest& request, Experiment experiment);

  PlannedRun(const PlannedRun&) = delete;
  PlannedRun& operator=(const PlannedRun&) = delete;
  ~PlannedRun();

  [[nodiscard]] const Experiment& experiment() const { return experiment_; }

  // The locked folder to work in. A run that is to be replaced is not touched yet.
  [[nodiscard]] RunFolder& start();
  // The same, and says where the run will be.
  const RunFolder& start(const Context& context);
  // Call when the work is done.
  void finish();

 private:
  void choose_path(const RunRequest& request);
  void claim_path(bool force);
  void resume(const fs::path& path, bool names_run);

  RunOrigin origin_;
  Experiment experiment_;
  fs::path path_;
  bool takes_next_free_path_ = false;
  std::optional<RunFolder> folder_;
  std::optional<RunFolder> replaced_;
};

}  // namespace neuristor
