#include "model/backend/lanes/synapse_lanes.h"

namespace neuristor {

SynapseLanes::SynapseLanes(const AlphaStep& step, int neurons) : step_(step), output_(neurons) {
  reset();
}

void SynapseLanes::reset() { a_ = current_.setZero(std::ssize(output_.row())); }

void SynapseLanes::inject(std::span<const float> weights) {
  a_ += Eigen::ArrayXf::Map(weights.data(), a_.size()).cast<double>();
}

std::span<const float> SynapseLanes::step() {
  step_.advance(a_, current_);
  Eigen::ArrayXf::Map(output_.row().data(), a_.size()) = current_.cast<float>();
  return output_.row();
}

}  // namespace neuristor
