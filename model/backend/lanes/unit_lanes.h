// The lanes of one unit in a LaneArray row, as a small array.
#pragma once

#include <Eigen/Core>
#include <span>

#include "model/simd/lane_array.h"

namespace neuristor {

using UnitLanes = Eigen::Array<float, kLanes, 1>;

template <typename Float>
[[nodiscard]] auto unit(std::span<Float> row, std::size_t index) {
  return UnitLanes::MapAligned(&row[index * kLanes]);
}

}  // namespace neuristor
