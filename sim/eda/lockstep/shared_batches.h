// Spreads batches of lockstep over the ranks, and over processes within each.
#pragma once

#include <functional>
#include <vector>

#include "model/base/communicator.h"
#include "sim/eda/lockstep/batch_result.h"

namespace neuristor {

struct BatchSharing {
  int batches = 0;
  int processes = 1;  // Of each rank.
  const Communicator* communicator = &Communicator::solo();
  bool stops_at_mismatch = true;
};

using SendResult = std::function<void(const BatchResult&)>;

// `work` runs in a process of its own, and must send the result of each of its batches in turn.
// Every rank gets all the results in order or, if the work stops there, those up to the first
// mismatch. `on_batch` is told how many of the batches are done.
[[nodiscard]] std::vector<BatchResult> run_shared(
    const BatchSharing& sharing,
    const std::function<void(const std::vector<int>& batches, const SendResult& send)>& work,
    const std::function<void(int done)>& on_batch);

}  // namespace neuristor
