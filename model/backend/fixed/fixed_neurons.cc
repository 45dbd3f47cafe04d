#include "model/backend/fixed/fixed_neurons.h"

#include "model/backend/fixed/leaky_neurons.h"
#include "model/backend/fixed/mif_neurons.h"
#include "model/backend/fixed/threshold_neurons.h"

namespace neuristor {

FixedNeuronFactory::FixedNeuronFactory(CoreNeurons core, const WordLengths& formats)
    : core_(std::move(core)), formats_(formats) {
  if (core_.kind == NeuronKind::kMif) tables_.emplace(formats, core_.neuron);
}

std::unique_ptr<FixedNeurons> FixedNeuronFactory::make(
    int layer, int neurons, std::span<const LeakyConstants> leaky) const {
  if (tables_)
    return std::make_unique<FixedMifNeurons>(formats_, core_.neuron, *tables_, neurons, layer == 0,
                                             leaky);
  if (core_.kind == NeuronKind::kThreshold)
    return std::make_unique<FixedThresholdNeurons>(formats_, core_, neurons);
  return std::make_unique<FixedLeakyNeurons>(formats_, core_, leaky);
}

}  // namespace neuristor
