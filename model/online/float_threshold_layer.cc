// Threshold neurons for the float and crossbar levels.

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "neuristor/online/threshold_layer.h"

namespace neuristor {
namespace {

class FloatThresholdLayer final : public ThresholdLayer {
 public:
  FloatThresholdLayer(const ThresholdCircuit& circuit, int layer, const AnalogWeights& weights,
                      const Formats& formats)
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
    p_ += p_leak_ * (q_ - p_);
    q_ = ((1 - q_leak_) * q_).max(kClearOfSubnormals);
    gather_above<float>({p_.data(), static_cast<std::size_t>(p_.size())}, trace_floor_, driven_);
    shape_.spread(driven_, activity_.rows);

    for (int position = 0; position < shape_.positions(); ++position) {
      ReadGaussians gaussians(noise_, activity_.rows[position]);
      weights_.matrix.read(activity_.rows[position], 0, gaussians, drive_);
      for (int column = 0; column < shape_.columns; ++column) {
        activity_.membrane[shape_.neuron_at(column, position)] = lsb_per_entry_ * drive_[column];
      }
    }
    auto u = Eigen::ArrayXf::Map(activity_.membrane.data(), r_.size());
    u -= r_;
    r_ = ((1 - r_leak_) * r_) + (refractory_lsb_ * (u > 0).cast<float>());
    r_ = (r_ > kClearOfSubnormals).select(r_, 0);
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

std::unique_ptr<ThresholdLayer> float_threshold_layer(const ThresholdCircuit& circuit, int layer,
                                                      const AnalogWeights& weights,
                                                      const Formats& formats) {
  return std::make_unique<FloatThresholdLayer>(circuit, layer, weights, formats);
}

}  // namespace neuristor
