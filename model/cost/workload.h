// A network's size and work, as NeuroBench counts them (Yik et al., 2025). They do not depend on
// any chip, so they are counted in float.
#pragma once

#include "model/ir/mapping.h"

namespace neuristor {

struct Workload {
  std::int64_t footprint_bytes = 0;  // Of the parameters, as floats.
  double connection_sparsity = 0;    // The part of the weights that are 0.
  double activation_sparsity = 0;    // The part of the neurons' outputs that are 0.
  // For each sample. An operation is effective if neither its weight nor its input is 0. It is an
  // accumulate if all of its projection's inputs in that step are spikes, or 0, 1 or -1.
  double dense_operations = 0;
  double effective_accumulates = 0;
  double effective_multiply_accumulates = 0;
};

[[nodiscard]] Workload count_workload(const NetworkGraph& graph, const Weights& weights,
                                      const Dataset& samples);

}  // namespace neuristor
