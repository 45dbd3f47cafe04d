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

AnalogWeights::AnalogWeights(const Eigen::MatrixXf& ideal)
    : matrix{ideal, no_variance()}, is_ideal(true) {}

ThresholdLayer::ThresholdLayer(const ThresholdConfig& config, int layer,
                               const AnalogWeights& weights, int frac_bits)
    : shape_(config.layers[layer]),
      source_(layer == 0 ? LayerWiring{{shape_.inputs()}, {}}
                         : config.layers[layer - 1].wiring(layer - 1)),
      weights_(weights),
      first_noise_(weights.noise.stream(layer, {})),
      noise_(first_noise_),
      filter_{.p_leak = static_cast<float>(config.leak(config.settings.tau_p_ms)),
              .q_kept = 1 - static_cast<float>(config.leak(config.settings.tau_q_ms))},
      spike_weight_(static_cast<float>(config.spike_weight(layer))),
      r_leak_(static_cast<float>(config.leak(config.settings.tau_r_ms))),
      trace_floor_(static_cast<float>(config.settings.trace_floor)),
      lsb_per_entry_(static_cast<float>(std::ldexp(weights.weight_per_entry, frac_bits))),
      refractory_lsb_(static_cast<float>(std::ldexp(config.settings.refractory, frac_bits))),
      drive_(weights.matrix.mean.rows()),
      crossed_(source_.neurons.size()) {
  activity_.membrane.resize(shape_.neurons());
  if (weights.is_ideal && shape_.is_dense() && source_.pool == 1)
    running_.emplace(weights.matrix.mean, filter_);
}

void ThresholdLayer::start_sample() {
  q_ = p_.setZero(source_.neurons.size());
  r_.setZero(shape_.neurons());
  noise_ = first_noise_;
  is_running_ = false;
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

void ThresholdLayer::advance_traces(std::span<const SpikeCount> inputs) {
  const float floor = trace_floor_;
  added_q_.clear();
  for (const auto [input, count] : inputs) {
    const float added = spike_weight_ * static_cast<float>(count);
    q_[input] += added;
    if (p_[input] > floor) added_q_.push_back({input, added});
  }
  filter_.advance({p_.data(), q_.data(), crossed_}, floor);
}

void ThresholdLayer::follow_drive() {
  gather_above(crossed_, 0, crossings_);
  running_->advance(added_q_, crossings_, p_, q_);
  std::ranges::transform(running_->values().first(shape_.columns), activity_.membrane.begin(),
                         [factor = lsb_per_entry_](float drive) { return factor * drive; });
}

// Following pays only if it reads far fewer weights than a full product, and a single neuron's
// weights lie a cache line apart.
void ThresholdLayer::note_writes(std::span<const int> columns) {
  if (!running_) return;
  const bool pays = columns.size() * kCacheLineFloats <= drive_.size() &&
                    driven_.size() > added_q_.size() + kCacheLineFloats;
  if (pays && is_running_) running_->refresh(columns, driven_, q_);
  if (pays && !is_running_) running_->restart(driven_, q_);
  is_running_ = pays;
}

void ThresholdLayer::read_rows() {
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
}

const LayerActivity& ThresholdLayer::step(std::span<const SpikeCount> inputs) {
  advance_traces(inputs);
  drive_rows();
  // With no row driven the drive is exactly 0, and what rounding has left must not spike.
  is_running_ = is_running_ && !driven_.empty();
  if (is_running_) {
    follow_drive();
  } else {
    read_rows();
  }
  for (Eigen::Index neuron = 0; neuron < r_.size(); ++neuron) {
    const float u = activity_.membrane[neuron] -= r_[neuron];
    const float r = ((1 - r_leak_) * r_[neuron]) + (u > 0 ? refractory_lsb_ : 0);
    r_[neuron] = r > kClearOfSubnormals ? r : 0;
  }
  return activity_;
}

}  // namespace neuristor
