// The roof of the roofline: one core's rate of single-precision multiply-adds, from registers.
#pragma once

namespace neuristor {

[[nodiscard]] double peak_flops_per_s();

}  // namespace neuristor
