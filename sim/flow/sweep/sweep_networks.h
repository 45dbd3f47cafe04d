// The networks behind the points of a sweep or an exploration: one run's, or an experiment's, of
// which each is trained once.
#pragma once

#include <map>
#include <optional>

#include "model/frontend/toml/key_readers.h"
#include "model/store/run_folder.h"
#include "sim/flow/context.h"
#include "sim/flow/sweep/sweep_grid.h"
#include "sim/flow/sweep/sweep_journal.h"

namespace neuristor {

class SweepNetworks {
 public:
  // Borrows the context.
  SweepNetworks(std::string target, std::vector<std::string> overrides, const Context& context);

  // The target, if it is a run.
  [[nodiscard]] const std::optional<RunFolder>& run() const { return run_; }
  [[nodiscard]] int threads() const { return context_.threads; }
  [[nodiscard]] Experiment experiment_at(const SweepPoint& point) const;
  [[nodiscard]] Readers readers_for(const Experiment& point, Level level) const;

  // In `out`, or else in a folder that is named after the command and its request. Networks are
  // then trained into it.
  [[nodiscard]] SweepJournal open_journal(std::string_view command, std::string_view request,
                                          const fs::path& out);

  // Trains it, unless the folder has it.
  const RunFolder& trained_run(const Experiment& point);
  // Several ranks may need one network, so each is trained first, by one of them. All ranks call
  // it.
  void share_training(const std::vector<SweepPoint>& points, int chips);

  // The same for all points that share their weights.
  [[nodiscard]] static std::string network_name(const Experiment& point);

 private:
  std::string target_;
  std::vector<std::string> overrides_;
  const Context& context_;
  std::optional<RunFolder> run_;
  fs::path folder_;
  std::map<std::string, RunFolder> trained_;
};

}  // namespace neuristor
