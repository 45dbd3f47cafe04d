// A row of second-order filters in the core's integers: alpha synapses, or the traces Q and P.
#pragma once

#include "model/backend/fixed/word_row.h"
#include "model/ir/signal_ranges.h"
#include "model/ir/word_lengths.h"

namespace neuristor {

// a += weight;   current += gain * a - current_leak * current;   a -= a_leak * a
struct SynapseRows {
  SynapseRows(const WordLengths& word_lengths, const SynapseConstants& coefficients, int size)
      : formats(word_lengths), constants(coefficients), a(size), current(size) {}

  void reset() {
    a.fill(0);
    current.fill(0);
  }

  // The weights must fit a current's word.
  void step(const WordRow& weights, SignalRanges& ranges);

  WordLengths formats;
  SynapseConstants constants;
  WordRow a;
  WordRow current;
};

}  // namespace neuristor
