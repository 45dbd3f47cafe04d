#include "neuristor/network/layer_shape.h"

#include <algorithm>
#include <vector>

namespace neuristor {

void LayerShape::spread(const SparseVector& inputs,
                        std::vector<SparseVector>& rows_by_position) const {
  rows_by_position.resize(positions());
  if (kernel == 0) {
    rows_by_position[0] = inputs;
    return;
  }
  for (SparseVector& rows : rows_by_position) rows.clear();
  const int reach = kernel / 2;
  const auto first_to_see = [&](int place) {
    return std::max(0, place - reach + stride - 1) / stride;
  };
  const auto last_to_see = [&](int place) {
    return std::min(side() - 1, (place + reach) / stride);
  };
  for (const auto [input, value] : inputs) {
    const int x = input % input_side;
    const int y = input / input_side % input_side;
    const int channel = input / input_side / input_side;
    for (int down = first_to_see(y); down <= last_to_see(y); ++down) {
      const int kernel_row = (channel * kernel) + y + reach - (down * stride);
      for (int across = first_to_see(x); across <= last_to_see(x); ++across) {
        rows_by_position[(down * side()) + across].push_back(
            {(kernel_row * kernel) + x + reach - (across * stride), value});
      }
    }
  }
}

}  // namespace neuristor
