// "relu" and "linear": the units of a plain network, which have no memory and no bias.
#include "model/neuron/point_neurons.h"

namespace neuristor {
namespace {

template <bool kRectifies>
struct StaticNeuron {
  explicit StaticNeuron(const NeuronSettings& /*settings*/) {}

  template <typename Number>
  Number step(std::array<Number, 1>& state, const Number& current_uA) const {
    // The default coupling undoes it, so a later layer computes just W v.
    constexpr float kLoad_kohm = 50;
    state[0] = (kRectifies && current_uA <= 0.0F ? 0 : kLoad_kohm) * current_uA;
    return state[0];
  }

  std::array<float, 1> rest{};
};

const NeuronRegistration kRelu("relu", make_point_neurons<StaticNeuron<true>>);
const NeuronRegistration kLinear("linear", make_point_neurons<StaticNeuron<false>>);

}  // namespace
}  // namespace neuristor
