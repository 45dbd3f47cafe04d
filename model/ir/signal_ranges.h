// How much of its word each signal used, and how often it wanted more.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>

#include "model/ir/neuron_words.h"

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
  [[nodiscard]] const SignalRange& operator[](Signal signal) const {
    return of_signal[static_cast<int>(signal)];
  }

  void merge(const SignalRanges& other) {
    for (int signal = 0; signal < kSignalCount; ++signal) {
      SignalRange& range = of_signal[signal];
      range.lowest = std::min(range.lowest, other.of_signal[signal].lowest);
      range.highest = std::max(range.highest, other.of_signal[signal].highest);
      range.saturations += other.of_signal[signal].saturations;
    }
  }
};

struct SignalFormat {
  Signal signal;
  const char* name;  // Ends in its unit, if it has one.
  int bits;
  double step;  // What an LSB stands for.
  bool is_signed = true;
};

}  // namespace neuristor
