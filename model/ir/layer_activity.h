// What the rule needs to know of a layer after a step.
#pragma once

#include <vector>

#include "model/simd/sparse_products.h"

namespace neuristor {

struct LayerActivity {
  std::vector<float> membrane;  // U or v of each neuron, in LSBs of the core's voltages.
  std::vector<SparseVector>
      rows;  // For each position: DAC codes, or the values that they stand for.
  bool rows_are_codes = false;
};

}  // namespace neuristor
