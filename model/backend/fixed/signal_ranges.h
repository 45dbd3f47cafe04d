// How much of its word each signal used, and how often it wanted more.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "model/backend/fixed/neuron_words.h"
#include "model/backend/fixed/core_program.h"

namespace neuristor {

// In LSBs, before clamping.
struct SignalRange {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -std::numeric_limits<double>::infinity();
  std::int64_t saturations = 0;

  // Clamps the value to `bits`, and takes note of it.
  Word narrow(Word wanted, int bits) {
    lowest = std::min(lowest, static_cast<double>(wanted));
    highest = std::max(highest, static_cast<double>(wanted));
    const Word kept = saturate(wanted, bits);
    saturations += kept != wanted ? 1 : 0;
    return kept;
  }
};

// One layer's signals.
struct SignalRanges {
  std::array<SignalRange, kSignalCount> of_signal;

  [[nodiscard]] SignalRange& operator[](Signal signal) {
    return of_signal[static_cast<int>(signal)];
  }
  void merge(const SignalRanges& other);
};

// In physical units. The extremes are those before clamping, so they show how much room is missing.
struct SignalReport {
  int layer = 0;
  std::string name;  // Ends in its unit, if it has one.
  int bits = 0;
  double lowest = 0;
  double highest = 0;
  double limit = 0;
  std::int64_t saturations = 0;
  double step = 0;
};

// Leaves out the signals that a layer does not have.
[[nodiscard]] std::vector<SignalReport> report_signals(const CoreProgram& program,
                                                       const std::vector<SignalRanges>& layers);

}  // namespace neuristor
