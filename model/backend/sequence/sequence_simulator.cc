#include "model/backend/sequence/sequence_simulator.h"

#include <algorithm>

namespace neuristor {

std::vector<LayerWeights> layer_weights(const NetworkConfig& circuit, const Weights& weights,
                                        Gradients gradients) {
  std::vector<LayerWeights> layers;
  for (int index = 0; index < circuit.layer_count(); ++index) {
    const Eigen::MatrixXf& matrix = weights[index];
    layers.push_back(
        {matrix,
         layer_constants(circuit, std::span(weights).subspan(circuit.layer_count()), index)});
    if (gradients == Gradients::kNone) continue;
    const Eigen::Index own_rows = circuit.is_recurrent(index) ? matrix.rows() : 0;
    const bool needs_all = index > 0 || gradients == Gradients::kByInputsToo;
    layers.back().transposed = matrix.rightCols(needs_all ? matrix.cols() : own_rows).transpose();
  }
  return layers;
}

SequenceSimulator::SequenceSimulator(const NetworkConfig& circuit)
    : circuit_(circuit), inputs_(circuit.inputs(0)) {
  for (int layer = 0; layer < circuit.layer_count(); ++layer) layers_.emplace_back(circuit, layer);
}

SequenceSimulator::SequenceSimulator(const Network& network) : SequenceSimulator(network.circuit) {
  if (!network.read_variance.empty()) noisy_reads_.emplace(network);
  vary(network.own_neurons);
}

std::size_t SequenceSimulator::tape_bytes(const NetworkConfig& circuit, int steps) {
  std::size_t bytes = 0;
  for (int layer = 0; layer < circuit.layer_count(); ++layer)
    bytes += SequenceLayer::tape_bytes(circuit, layer) * steps;
  return bytes;
}

void SequenceSimulator::start(std::span<const LayerWeights> weights, Samples samples,
                              bool keeps_tape) {
  weights_ = weights;
  samples_ = samples;
  lane_steps_ = {};
  for (std::size_t lane = 0; lane < samples.size(); ++lane) {
    lane_steps_[lane] =
        circuit_.has_sequences ? static_cast<int>(samples[lane].size() / inputs_) : circuit_.steps;
  }
  steps_ = std::ranges::max(lane_steps_);
  steps_done_ = 0;
  for (std::size_t index = 0; index < layers_.size(); ++index)
    layers_[index].start(weights[index], keeps_tape ? steps_ : 0);
  if (noisy_reads_) noisy_reads_->start(samples);
}

void SequenceSimulator::place_inputs(std::span<float> lanes) const {
  std::ranges::fill(lanes, 0);
  if (steps_done_ % circuit_.inject_every_steps != 0) return;
  const std::size_t frame = circuit_.has_frames ? steps_done_ / circuit_.inject_every_steps : 0;
  for (std::size_t lane = 0; lane < samples_.size(); ++lane) {
    if (steps_done_ >= lane_steps_[lane]) continue;
    const float* values = &samples_[lane][frame * inputs_];
    for (std::size_t input = 0; input < inputs_; ++input)
      lanes[(input * kLanes) + lane] = values[input];
  }
  round_lanes(lanes, weights_[0].rounding.row_step, 1);
}

bool SequenceSimulator::step() {
  if (steps_done_ == steps_) return false;
  const int now = steps_done_;
  place_inputs(layers_[0].inputs(now));
  for (int index = 0; SequenceLayer& layer : layers_) {
    LaneArray& product = layer.multiply(now);
    if (noisy_reads_) noisy_reads_->add(index, layer.driven(), product);
    layer.advance(now,
                  ++index < std::ssize(layers_) ? layers_[index].inputs(now) : std::span<float>{});
  }
  ++steps_done_;
  return true;
}

std::vector<float> SequenceSimulator::block_peaks(std::span<const LayerWeights> weights,
                                                  Samples samples) {
  std::vector<float> peaks(layers_.size());
  start(weights, samples);
  for (int now = 0; step(); ++now) {
    for (std::size_t index = 0; index < layers_.size(); ++index) {
      const std::array<float, kLanes> own = layers_[index].block_peaks();
      for (int lane = 0; lane < kLanes; ++lane) {
        if (now < lane_steps_[lane]) peaks[index] = std::max(peaks[index], own[lane]);
      }
    }
  }
  return peaks;
}

void SequenceSimulator::start_back() {
  for (SequenceLayer& layer : layers_) layer.start_back();
}

const float* SequenceSimulator::step_back(int step, std::span<const float* const> by_v,
                                          LaneFloor* floor) {
  const float* by_inputs = nullptr;
  for (std::size_t index = layers_.size(); index-- > 0;) {
    const bool has_floor = index + 1 < layers_.size() && !weights_[index].constants.spikes;
    by_inputs = layers_[index].step_back(step, by_inputs, by_v[index], has_floor ? floor : nullptr);
  }
  return by_inputs;
}

void SequenceSimulator::collect(Weights& gradient) const {
  const std::size_t count = layers_.size();
  gradient.resize(3 * count);
  for (std::size_t index = 0; index < count; ++index) {
    layers_[index].collect(gradient[index], gradient[count + index], gradient[(2 * count) + index]);
    if (!circuit_.sequence.biases) gradient[count + index].setZero();
  }
}

}  // namespace neuristor
