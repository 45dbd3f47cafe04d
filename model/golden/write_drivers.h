// The analog side of the core's pulse ports: each row's latch of its count, and the drivers that
// put a pulse on the rows that it reaches. They obey the polarity lines, for as long as those are
// high. With whole pulses, the counts come from the select port.
#pragma once

#include <vector>

#include "model/golden/core_ports.h"
#include "model/learning/triggered/error_triggered_learner.h"

namespace neuristor {

class WriteDrivers {
 public:
  // Borrows the plasticity, for its tiles.
  WriteDrivers(const CoreProgram& program, ErrorTriggeredLearner& plasticity);

  void latch_count(Word layer, Word row, Word pulses);
  // A read holds the layer's counts for the writes that follow it.
  void hold_counts(Word layer);
  void select(const CorePorts& core);
  // Call once a cycle, before select().
  void drive(const CorePorts& core);
  // Ends a write where it is. The cells keep what they have had.
  void cut_off() { apply(); }

  [[nodiscard]] bool is_writing(Word layer) const { return !pulses_.empty() && layer_ == layer; }

 private:
  struct ColumnPulse {
    Word level;
    int polarity = 0;
    Word ticks = 0;
  };
  struct Layer {
    std::vector<int> latched;
    std::vector<RowPulses> held;
  };

  void select_rows(const CorePorts& core);
  void apply();

  ErrorTriggeredLearner& plasticity_;
  int lanes_;
  bool has_whole_pulses_;
  double cycles_per_tick_;
  std::vector<Layer> layers_;
  Word layer_ = 0;
  Word neuron_ = 0;
  std::vector<ColumnPulse> pulses_;  // So far, of the event under way.
  Word last_pulse_ticks_ = 0;        // Once that pulse is selected.
};

}  // namespace neuristor
