// Threshold neurons for the float and crossbar levels.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "model/backend/threshold/threshold_layer.h"

namespace neuristor {
namespace {

class FloatThresholdLayer final : public ThresholdLayer {
 public:
  FloatThresholdLayer(const ThresholdConfig& circuit, int layer, const AnalogWeights& weights,
                      const WordLengths& formats)
      : shape_(circuit.layers[layer]),
        weights_(weights),
        first_noise_(weights.noise.stream(layer, {})),
        noise_(first_noise_),
        spike_weight_(static_cast<float>(circuit.spike_weight(layer))),
        p_leak_(static_cast<float>(circuit.leak(circuit.settings.tau_p_ms))),
        q_leak_(static_cast<float>(circuit.leak(circuit.settings.tau_q_ms))),
        r_leak_(static_cast<float>(circuit.leak(circuit.settings.tau_r_ms))),
        trace_floor_(static_cast<float>(circuit.settings.trace_floor)),
        lsb_per_entry_(
            static_cast<float>(std::ldexp(weights.weight_per_entry, formats.v_frac_bits))),
        refractory_lsb_(
            static_cast<float>(std::ldexp(circuit.settings.refractory, formats.v_frac_bits))),
        drive_(shape_.columns) {
    activity_.membrane.resize(shape_.neurons());
  }

  void start_sample() override {
    q_ = p_.setZero(shape_.inputs());
    r_.setZero(shape_.neurons());
    noise_ = first_noise_;
  }

  const LayerActivity& step(std::span<const SpikeCount> inputs) override {
    constexpr float kClearOfSubnormals = 1e-20F;
    for (const auto [input, count] : inputs) q_[input] += spike_weight_ * static_cast<float>(count);
    const float p_leak = p_leak_;
    const float q_kept = 1 - q_leak_;
    for (Eigen::Index input = 0; input < p_.size(); ++input) {
      const float q = q_[input];
      p_[input] += p_leak * (q - p_[input]);
      q_[input] = std::max(q_kept * q, kClearOfSubnormals);
    }
    gather_above({p_.data(), static_cast<std::size_t>(p_.size())}, trace_floor_, driven_);
    shape_.spread(driven_, activity_.rows);

    static const SparseVector kNoRows;
    const bool has_noise = weights_.matrix.variance.size() > 0;
    for (int position = 0, positions = shape_.positions(); position < positions; ++position) {
      ReadGaussians gaussians(noise_, has_noise ? activity_.rows[position] : kNoRows);
      weights_.matrix.read(activity_.rows[position], 0, gaussians, drive_);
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

 private:
  LayerShape shape_;
  AnalogWeights weights_;
  Random first_noise_;
  Random noise_;
  float spike_weight_, p_leak_, q_leak_, r_leak_, trace_floor_, lsb_per_entry_, refractory_lsb_;
  Eigen::ArrayXf q_, p_, r_;
  SparseVector driven_;
  std::vector<float> drive_;
  LayerActivity activity_;
};

}  // namespace

std::unique_ptr<ThresholdLayer> float_threshold_layer(const ThresholdConfig& circuit, int layer,
                                                      const AnalogWeights& weights,
                                                      const WordLengths& formats) {
  return std::make_unique<FloatThresholdLayer>(circuit, layer, weights, formats);
}

}  // namespace neuristor
