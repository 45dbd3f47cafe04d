// W P of a dense layer, followed from step to step instead of being multiplied anew.
//
// The traces P and Q are linear filters of the spikes, so W P and W Q obey the same filters. A step
// then needs only the weights of the inputs that spike, and of those whose P crosses the floor.
#pragma once

#include <Eigen/Core>
#include <span>

#include "model/backend/threshold/trace_filter.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

class RunningDrive {
 public:
  // Borrows the weights, which are neurons by inputs.
  RunningDrive(const Eigen::MatrixXf& weights, TraceFilter filter);

  // Works everything out in full. `driven` has P of the rows above the floor, and `q` every Q.
  void restart(std::span<const SparseEntry> driven, const Eigen::ArrayXf& q);
  // The same for some neurons, whose weights have changed.
  void refresh(std::span<const int> neurons, std::span<const SparseEntry> driven,
               const Eigen::ArrayXf& q);

  // One step, in which `added_q` reaches rows that were driven. After it, each row of `crossings`
  // is driven if its value is 1, and no longer driven if it is -1.
  void advance(std::span<const SparseEntry> added_q, std::span<const SparseEntry> crossings,
               const Eigen::ArrayXf& p, const Eigen::ArrayXf& q);

  [[nodiscard]] std::span<const float> values() const {
    return {by_p_.data(), by_p_.data() + by_p_.size()};
  }

 private:
  [[nodiscard]] const Eigen::ArrayXf& product(std::span<const SparseEntry> rows);

  const Eigen::MatrixXf& weights_;
  TraceFilter filter_;
  Eigen::ArrayXf by_p_, by_q_;  // Both over the driven rows only.
  Eigen::ArrayXf product_;
  SparseVector rows_;
};

}  // namespace neuristor
