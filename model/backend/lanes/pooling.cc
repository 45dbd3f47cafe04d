#include "model/backend/lanes/pooling.h"

#include "model/backend/lanes/unit_lanes.h"

namespace neuristor {

void pool_lanes(const LayerShape& shape, std::span<const float> v_mV, std::span<float> pooled_mV) {
  const bool takes_max = shape.pooling == Pooling::kMax;
  const std::vector<int> offsets = shape.pool_offsets();
  const float share = takes_max ? 1 : 1 / static_cast<float>(offsets.size());
  shape.for_each_pool([&](int output, int corner) {
    UnitLanes total = UnitLanes::Constant(takes_max ? -INFINITY : 0);
    for (const int offset : offsets) {
      if (takes_max) {
        total = total.max(unit(v_mV, corner + offset));
      } else {
        total += unit(v_mV, corner + offset);
      }
    }
    unit(pooled_mV, output) = share * total;
  });
}

void pool_lanes_back(const LayerShape& shape, std::span<const float> v_mV,
                     std::span<const float> pooled_mV, std::span<const float> pooled_gradient,
                     std::span<float> v_gradient) {
  const std::vector<int> offsets = shape.pool_offsets();
  const float share = 1 / static_cast<float>(offsets.size());
  shape.for_each_pool([&](int output, int corner) {
    UnitLanes left = unit(pooled_gradient, output);
    if (shape.pooling == Pooling::kAverage) {
      for (const int offset : offsets) unit(v_gradient, corner + offset) = share * left;
      return;
    }
    const UnitLanes highest_mV = unit(pooled_mV, output);
    for (const int offset : offsets) {
      const UnitLanes own_mV = unit(v_mV, corner + offset);
      UnitLanes taken = left;
      for (int lane = 0; lane < kLanes; ++lane) {
        taken[lane] = own_mV[lane] == highest_mV[lane] ? taken[lane] : 0;
      }
      left -= taken;
      unit(v_gradient, corner + offset) = taken;
    }
  });
}

}  // namespace neuristor
