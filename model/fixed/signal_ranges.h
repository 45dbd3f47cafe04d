// How much of its word each signal used, and how often it wanted more.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "neuristor/fixed/fixed_neuron.h"
#include "neuristor/fixed/program.h"

namespace neuristor {

// One layer's signals. It can be the `watch` of FixedNeuron::step.
struct SignalRanges {
  struct Range {
    Word lowest = std::numeric_limits<Word>::max();
    Word highest = std::numeric_limits<Word>::min();
    std::int64_t saturations = 0;
  };
  std::array<Range, kSignalCount> of_signal;

  void operator()(Signal signal, Word wanted, Word kept) {
    Range& range = of_signal[static_cast<int>(signal)];
    // New extremes and saturations are rare, so these branches cost less than three stores.
    if (wanted < range.lowest) [[unlikely]]
      range.lowest = wanted;
    if (wanted > range.highest) [[unlikely]]
      range.highest = wanted;
    if (wanted != kept) [[unlikely]]
      ++range.saturations;
  }

  void merge(const SignalRanges& other);
};

// In physical units. The extremes are those before clamping, so they show how much room is missing.
struct SignalReport {
  int layer = 0;
  std::string name;  // Ends in its unit.
  int bits = 0;
  double lowest = 0;
  double highest = 0;
  double limit = 0;
  std::int64_t saturations = 0;
};

// Leaves out the signals that a layer does not have.
[[nodiscard]] std::vector<SignalReport> report_signals(const Program& program,
                                                       const std::vector<SignalRanges>& layers);

}  // namespace neuristor
