// Rounds what an event wants of each weight to whole pulses, as the core does.
// docs/models/learning.md gives the arithmetic.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/base/state_arrays.h"
#include "model/crossbar/live_tiles.h"
#include "model/ir/layer_shape.h"
#include "model/ir/rule_words.h"

namespace neuristor {

// Just under one pulse for a count of 1.
inline constexpr Word kGreatestStrength = power_of_2(spec::kPulseFracBits) - 1;

// Moves a layer's seed on, and gives the number for one pass over it.
[[nodiscard]] Word draw_dither(Word& seed);

// The words of its RAMs that the core would touch.
struct RamTraffic {
  std::int64_t listed_groups = 0;  // Summed over the passes.
  std::int64_t list_reads = 0;
  std::int64_t carry_updates = 0;  // Each is a read and a write.
};

// For one layer.
class PulseRounder {
 public:
  // The lanes change only the traffic.
  PulseRounder(const LayerShape& shape, int carry_bits, int lanes);

  // Borrows the rows' counts, for the events that follow.
  void begin_pass(Word draw, std::span<const RowPulses> counts);
  // `strength` is negative for a DOWN event. The result lasts until the next call.
  [[nodiscard]] std::span<const RowPulses> round(int column, Word strength);

  [[nodiscard]] const RamTraffic& traffic() const { return traffic_; }
  void keep_state(StateArrays& state);

 private:
  int rows_;
  int kept_bits_;  // Of a pulse's fraction.
  int lane_bits_;
  std::vector<std::int16_t> carries_;  // Column by column.
  RamTraffic traffic_;

  Word draw_ = 0;
  std::span<const RowPulses> counts_;
  int listed_groups_ = 0;
  std::vector<RowPulses> pulses_;
};

}  // namespace neuristor
