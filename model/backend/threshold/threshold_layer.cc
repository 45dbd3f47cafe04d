#include "model/backend/threshold/threshold_layer.h"

#include <algorithm>
#include <cmath>

#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {
namespace {

const Eigen::MatrixXf& no_variance() {
  static const Eigen::MatrixXf kEmpty;
  return kEmpty;
}

}  // namespace

AnalogWeights::AnalogWeights(const Eigen::MatrixXf& ideal) : matrix{ideal, no_variance()} {}

ThresholdLayer::ThresholdLayer(const ThresholdConfig& config, int layer,
                               const AnalogWeights& weights, int frac_bits)
    : shape_(config.layers[layer]),
      source_(layer == 0 ? LayerWiring{{shape_.inputs()}, {}}
                         : config.layers[layer - 1].wiring(layer - 1)),
      weights_(weights),
      first_noise_(weights.noise.stream(layer, {})),
      noise_(first_noise_),
      spike_weight_(static_cast<float>(config.spike_weight(layer))),
      p_leak_(static_cast<float>(config.leak(config.settings.tau_p_ms))),
      q_leak_(static_cast<float>(config.leak(config.settings.tau_q_ms))),
      r_leak_(static_cast<float>(config.leak(config.settings.tau_r_ms))),
      trace_floor_(static_cast<float>(config.settings.trace_floor)),
      lsb_per_entry_(static_cast<float>(std::ldexp(weights.weight_per_entry, frac_bits))),
      refractory_lsb_(static_cast<float>(std::ldexp(config.settings.refractory, frac_bits))),
      drive_(shape_.columns) {
  activity_.membrane.resize(shape_.neurons());
}

void ThresholdLayer::start_sample() {
  q_ = p_.setZero(source_.neurons.size());
  r_.setZero(shape_.neurons());
  noise_ = first_noise_;
}

void ThresholdLayer::drive_rows() {
  if (source_.pool == 1) {
    gather_above({p_.data(), static_cast<std::size_t>(p_.size())}, trace_floor_, driven_);
  } else {
    const Eigen::ArrayXd traces = (p_ > trace_floor_).select(p_, 0).cast<double>();
    source_.gather_outputs({traces.data(), traces.data() + traces.size()}, false, driven_);
  }
  shape_.spread(driven_, activity_.rows);
}

const LayerActivity& ThresholdLayer::step(std::span<const SpikeCount> inputs) {
  constexpr float kClearOfSubnormals = 1e-20F;
  for (const auto [input, count] : inputs) q_[input] += spike_weight_ * static_cast<float>(count);
  const float p_leak = p_leak_;
  const float q_kept = 1 - q_leak_;
  for (Eigen::Index input = 0; input < p_.size(); ++input) {
    const float q = q_[input];
    p_[input] += p_leak * (q - p_[input]);
    q_[input] = std::max(q_kept * q, kClearOfSubnormals);
  }
  drive_rows();

  static const SparseVector kNoRows;
  const bool has_noise = weights_.matrix.variance.size() > 0;
  for (int position = 0, positions = shape_.positions(); position < positions; ++position) {
    ReadGaussians gaussians(noise_, has_noise ? activity_.rows[position] : kNoRows);
    weights_.matrix.read(bent(activity_.rows[position], weights_.bend, bent_), 0, gaussians,
                         drive_);
    for (int column = 0; column < shape_.columns; ++column) {
      activity_.membrane[(column * positions) + position] = lsb_per_entry_ * drive_[column];
    }
  }
  for (Eigen::Index neuron = 0; neuron < r_.size(); ++neuron) {
    const float u = activity_.membrane[neuron] -= r_[neuron];
    const float r = ((1 - r_leak_) * r_[neuron]) + (u > 0 ? refractory_lsb_ : 0);
    r_[neuron] = r > kClearOfSubnormals ? r : 0;
  }
  return activity_;
}

}  // namespace neuristor
