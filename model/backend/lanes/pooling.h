// Pooling of a layer's outputs, for kLanes samples at once. Spans are LaneArray rows.
#pragma once

#include <span>

#include "model/ir/layer_shape.h"

namespace neuristor {

void pool_lanes(const LayerShape& shape, std::span<const float> v_mV, std::span<float> pooled_mV);

// Sets the derivative by each v from that by the pooled values. Of equal maxima, the first gets it.
void pool_lanes_back(const LayerShape& shape, std::span<const float> v_mV,
                     std::span<const float> pooled_mV, std::span<const float> pooled_gradient,
                     std::span<float> v_gradient);

}  // namespace neuristor
