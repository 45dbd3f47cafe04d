#include "model/backend/nodes/leaky_state.h"

#include "model/crossbar/noisy_read.h"
#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {

void LeakyState::start(const LeakyStep& step) {
  membrane = step.rest;
  rise = current.setZero(membrane.size());
}

void LeakyState::advance(const LeakyStep& step, const Eigen::ArrayXf& input,
                         Eigen::ArrayXf& output) {
  rise = ((1 - step.rise_leak) * rise) + input.cast<double>();
  current = ((1 - step.current_leak) * current) + (step.input_gain * rise);
  membrane += (step.gain * current) - (step.leak * (membrane - step.rest));
  output = membrane.cast<float>();
  for (Eigen::Index neuron = 0; neuron < step.threshold.size(); ++neuron) {
    const bool spikes = membrane[neuron] > step.threshold[neuron];
    output[neuron] = spikes ? 1 : 0;
    if (spikes) membrane[neuron] = step.reset[neuron] + (step.adds_reset ? membrane[neuron] : 0);
  }
}

void MatrixReads::start(std::span<const float> inputs, const Observer& observer) {
  observer_ = &observer;
  noise_.clear();
  for (int matrix = 0; matrix < std::ssize(held_.read_variance); ++matrix) {
    noise_.push_back(held_.noise.stream(matrix, inputs));
  }
}

void MatrixReads::read(int matrix, const SparseVector& rows, std::span<float> columns) {
  if (observer_->on_read) observer_->on_read(matrix, rows);
  const std::span<const SparseEntry> driven = bent(rows, bend_of(held_.bends, matrix), bent_);
  if (noise_.empty()) {
    multiply_sparse(view(held_.weights[matrix]), driven, columns);
    return;
  }
  ReadGaussians gaussians(noise_[matrix], rows);
  NoisyMatrix{held_.weights[matrix], held_.read_variance[matrix]}.read(driven, 0, gaussians,
                                                                       columns);
}

}  // namespace neuristor
