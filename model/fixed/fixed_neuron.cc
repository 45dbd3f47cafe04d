#include "neuristor/fixed/fixed_neuron.h"

#include "neuristor/fixed/curves.h"

namespace neuristor {

FixedNeuron::FixedNeuron(const Formats& formats, const NeuronConstants& constants)
    : formats_(formats), constants_(constants) {
  const FixedSigmoid sigmoid(formats.sigmoid_bits);
  const int z_shift = formats.v_frac_bits + formats.coefficient_bits - formats.z_frac_bits();
  const Word v_limit = power_of_2(formats.v_bits() - 1);
  switching_.reserve(2 * v_limit);
  for (Word v = -v_limit; v < v_limit; ++v) {
    const Word z = round_shift(v * constants.slope, z_shift);
    Switching& entry = switching_.emplace_back();
    for (const int k : {0, 1}) {
      entry.on[k] = static_cast<std::int32_t>(sigmoid(z - constants.on[k]));
      entry.on_and_off[k] = static_cast<std::int32_t>(entry.on[k] + sigmoid(constants.off[k] - z));
    }
  }
  const CurveTable reciprocal = reciprocal_table(formats.reciprocal_bits);
  for (Word fraction = 0; fraction < power_of_2(formats.reciprocal_bits); ++fraction) {
    reciprocals_.push_back(static_cast<std::int32_t>(reciprocal.at(fraction)));
  }
}

}  // namespace neuristor
