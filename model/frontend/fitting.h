// Makes an experiment fit a user's own samples.
#pragma once

#include <set>
#include <string>

#include "model/frontend/toml/experiment.h"

namespace neuristor {

struct GivenByUser {
  std::set<std::string> keys;  // In the user's own file, or with --set. These are left alone.
  bool layers = false;
};

// For a sequence network, replaces the values that suit only other networks.
void choose_sequence_defaults(Experiment& experiment, const GivenByUser& given);

// Settles how the data is read, and chooses the first and the last of the layers, the batch size
// and the number of epochs.
void fit_experiment(Experiment& experiment, const GivenByUser& given);

}  // namespace neuristor
