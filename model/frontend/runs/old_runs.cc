#include "model/frontend/runs/old_runs.h"

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/data/version_1_data.h"
#include "model/frontend/samples.h"

namespace neuristor {
namespace {

// Null unless the run was trained on that data.
std::shared_ptr<const DataRecord> record_at(const RunFolder& run, const std::string& path) try {
  const WarningLog unheard;
  Experiment trial = run.experiment();
  trial.data.path = path;
  static_cast<void>(read_version_1_data(trial.data));
  const std::optional<std::uint32_t> checksum = run.training_checksum();
  const bool is_it = checksum ? load_training_split(trial).training.checksum() == checksum
                              : path == run.experiment().data.path;
  return is_it ? trial.data.record : nullptr;
} catch (const Error&) {
  return nullptr;
}

}  // namespace

void recover_data_record(const RunFolder& run, Experiment& experiment) {
  DataSettings& data = experiment.data;
  const std::string& own_path = run.experiment().data.path;
  if (!data.record || !data.record->is_version_1) return;
  for (const std::string& path : {data.path, own_path}) {
    if (std::shared_ptr<const DataRecord> record = record_at(run, path)) {
      data.record = std::move(record);
      return;
    }
  }
  if (!data.input.empty() || !fs::exists(data.path) || !is_own_data(data)) return;
  warn(
      "{}: {}, and this run is too old to know its samples: it may be tested on some that it was "
      "trained on; train it again",
      data.path,
      data.path == own_path ? "has changed since the run was trained"
                            : "is not known to be the run's data");
}

}  // namespace neuristor
