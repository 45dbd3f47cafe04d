// One layer's reads as the core makes them: from DAC codes to each output's scaled sum.
#pragma once

#include <span>

#include "model/backend/fixed/core_program.h"
#include "model/backend/fixed/signal_ranges.h"
#include "model/backend/fixed/word_row.h"

namespace neuristor {

class TileReader {
 public:
  // Borrows the program.
  TileReader(const CoreProgram& program, int layer);

  // Call before each sample.
  void restart_noise() { noise_ = program_.noise_of(layer_); }

  // The sums are not yet clamped.
  void read(std::span<const SparseEntry> dac_codes, WordRow& sums, SignalRanges& ranges);

 private:
  const CoreProgram& program_;
  int layer_;
  Random noise_;
  WordRow readings_;
};

}  // namespace neuristor
