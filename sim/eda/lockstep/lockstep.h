// Checks the RTL against the golden model on many samples, with a process for each core.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "model/base/communicator.h"
#include "model/base/progress.h"
#include "model/ir/core_program.h"
#include "sim/eda/lockstep/batch_result.h"
#include "sim/eda/lockstep/rtl_build.h"
#include "sim/eda/lockstep/wave_request.h"

namespace neuristor {

// Samples run in batches, each from power-up, so that any of them can be replayed without the rest.
// Batches start at multiples of this, whatever the number of processes.
inline constexpr int kSamplesPerBatch = 4;

// Which core is checked.
struct CoreChoice {
  std::filesystem::path rtl = bundled_rtl();
  Clocks clocks = Clocks::kUngated;
  std::function<void()> on_build = [] {};
  // Makes a build to check in place of the Verilated one, such as a netlist.
  std::function<std::unique_ptr<CoreBuild>(const CoreVariant&)> substitute{};

  // Throws an Error if a substitute is to record anything.
  [[nodiscard]] std::unique_ptr<CoreBuild> build(const CoreVariant& variant,
                                                 Instrument instrument = Instrument::kNone) const;
};

struct LockstepPlan {
  InputCodes input_codes;

  int first_sample = 0;
  int samples = 0;
  std::uint64_t seed = 0;
  double stall_fraction = 0;  // Odd samples run under stalls, and even ones at full speed.
  int processes = 1;          // Of each rank.
  const Communicator* communicator = &Communicator::solo();
  bool keeps_trace = false;
  std::vector<Word> traced_addresses;  // Ascending. If empty, a trace has every neuron.
  CoreChoice core;
};

// Covers the samples up to the first mismatch. Their decisions are also checked against the whole
// fixed level, with its own reads of the tiles.
struct LockstepResult : BatchResult {
  double elapsed_s = 0;  // Without the Verilator build.
  int replay_from_sample = 0;
};

struct BatchPlan;
[[nodiscard]] BatchPlan plan_batch(const CoreProgram& program, const LockstepPlan& plan, int batch);

[[nodiscard]] LockstepResult run_lockstep(const CoreProgram& program, const LockstepPlan& plan,
                                          const Progress& progress = ignore_progress);

// Runs one batch again with tracing.
void write_waves(const CoreProgram& program, const LockstepPlan& plan, const LockstepResult& result,
                 const WaveRequest& waves);

}  // namespace neuristor
