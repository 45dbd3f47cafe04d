// Finds short word lengths that keep a run's accuracy, and what they save in the neuron's area.
#pragma once

#include "sim/flow/run/commands.h"

namespace neuristor {

struct SearchGoal {
  double loss = 0.002;     // Of accuracy, as a fraction.
  double neuron_mV = 0.5;  // The rms change in one MIF neuron's answer to alpha pulses.
};

// It chooses on the validation split. Only the two ends of the search see the test set.
[[nodiscard]] Json search_command(const RunQuery& query, const SearchGoal& goal,
                                  const Context& context);

}  // namespace neuristor
