#include "model/backend/threshold/running_drive.h"

#include "model/ir/weights.h"

namespace neuristor {

RunningDrive::RunningDrive(const Eigen::MatrixXf& weights, TraceFilter filter)
    : weights_(weights), filter_(filter), product_(weights.rows()) {}

const Eigen::ArrayXf& RunningDrive::product(std::span<const SparseEntry> rows) {
  multiply_sparse(view(weights_), rows, {product_.data(), product_.data() + product_.size()});
  return product_;
}

void RunningDrive::restart(std::span<const SparseEntry> driven, const Eigen::ArrayXf& q) {
  by_p_ = product(driven);
  rows_.assign(driven.begin(), driven.end());
  for (SparseEntry& row : rows_) row.value = q[row.index];
  by_q_ = product(rows_);
}

void RunningDrive::refresh(std::span<const int> neurons, std::span<const SparseEntry> driven,
                           const Eigen::ArrayXf& q) {
  for (const int neuron : neurons) {
    const float* own = &weights_(neuron, 0);
    const auto terms = [&, stride = weights_.rows()](std::size_t i) -> Eigen::Array2f {
      const auto [row, p] = driven[i];
      return own[row * stride] * Eigen::Array2f(p, q[row]);
    };
    // Two sums, so that an addition need not wait for the one before it.
    Eigen::Array2f even = Eigen::Array2f::Zero();
    Eigen::Array2f odd = even;
    for (std::size_t i = 1; i < driven.size(); i += 2) {
      even += terms(i - 1);
      odd += terms(i);
    }
    if (driven.size() % 2 == 1) even += terms(driven.size() - 1);
    by_p_[neuron] = even[0] + odd[0];
    by_q_[neuron] = even[1] + odd[1];
  }
}

void RunningDrive::advance(std::span<const SparseEntry> added_q,
                           std::span<const SparseEntry> crossings, const Eigen::ArrayXf& p,
                           const Eigen::ArrayXf& q) {
  by_q_ += product(added_q);
  by_p_ += filter_.p_leak * (by_q_ - by_p_);
  by_q_ *= filter_.q_kept;
  if (crossings.empty()) return;
  for (const auto& [traces, sums] : {std::pair(&p, &by_p_), std::pair(&q, &by_q_)}) {
    rows_.assign(crossings.begin(), crossings.end());
    for (SparseEntry& row : rows_) row.value *= (*traces)[row.index];
    *sums += product(rows_);
  }
}

}  // namespace neuristor
