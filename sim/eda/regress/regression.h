// Runs random cases in lockstep, on each of a few variants of the core.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/eda/lockstep/lockstep.h"

namespace neuristor {

struct NamedVariant {
  std::string name;
  CoreVariant variant;
};

// Between them they have every neuron, every number of lanes, and the extremes of the word lengths
// and the capacity.
[[nodiscard]] std::vector<NamedVariant> regression_variants();

struct RegressionPlan {
  std::uint64_t seed = 1;
  int first_case = 0;
  int cases = 0;
  int processes = 1;  // Of each rank.
  const Communicator* communicator = &Communicator::solo();
  bool stops_at_failure = false;
  CoreChoice core;
  // If not empty, each process leaves a file of Verilator's coverage here. The core then powers up
  // once, with zeros, instead of for each case with random contents.
  fs::path coverage;
  std::optional<WaveRequest> waves;  // Of the first failure, or else of the first case.
};

struct CaseResult {
  int index = 0;
  std::int64_t cycles = 0;
  int samples = 0;
  std::optional<Mismatch> mismatch;
};

[[nodiscard]] std::vector<CaseResult> run_regression(const NamedVariant& named,
                                                     const RegressionPlan& plan,
                                                     const Progress& progress = ignore_progress);

}  // namespace neuristor
