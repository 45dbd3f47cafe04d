// The golden model of the write controller. An event becomes its whole list of pulses at once, and
// they then leave in the cycles that docs/hardware/learner.md gives.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>

#include "model/golden/core_ports.h"
#include "model/golden/register_file.h"
#include "model/golden/slot_order.h"

namespace neuristor {

struct ErrorEvent {
  Word layer = 0;
  Word neuron = 0;
  Word size = 0;  // Positive for UP.
};

// Of a layer's rows.
struct CountRange {
  Word lowest = 0;
  Word highest = 0;

  void widen_to(Word count) { *this = {std::min(lowest, count), std::max(highest, count)}; }
};

class GoldenWriter {
 public:
  [[nodiscard]] bool is_idle() const { return !event_; }

  // Only the event's sign counts here.
  void take(const ErrorEvent& event, Word width, CountRange counts, Cycle cycle);
  // Returns the layer of an event whose last cycle this is.
  [[nodiscard]] std::optional<Word> advance(Cycle cycle, bool pulse_ready, Word& pulse_counter);
  void show(Cycle cycle, CorePorts& ports) const;

 private:
  [[nodiscard]] bool offers(Cycle cycle) const { return !levels_.empty() && cycle >= free_from_; }

  std::optional<ErrorEvent> event_;
  std::deque<Word> levels_;
  Word width_ = 0;
  Word polarity_ = 0;  // Of the event's latest pulse, which is on until free_from_.
  Cycle free_from_ = 0;
};

}  // namespace neuristor
