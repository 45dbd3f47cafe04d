#include "model/store/synapse_tensors.h"

namespace neuristor {
namespace {

constexpr const char* kSynapseWeights = "synapses.weight_uA";
constexpr const char* kSynapseNeurons = "synapses.pre_post";
constexpr const char* kOutputLabels = "outputs.label";

Eigen::MatrixXf neuron_pairs(const SpikingNetwork& network) {
  Eigen::MatrixXf pairs(std::ssize(network.cells), 2);
  for (int row = 0; const int synapse : network.wiring_order) {
    pairs(row, 0) = static_cast<float>(network.synapses[synapse].pre);
    pairs(row++, 1) = static_cast<float>(network.synapses[synapse].post);
  }
  return pairs;
}

}  // namespace

TensorFile synapses_to_tensors(const SpikingNetwork& network, const LearnedWeights& learned) {
  const auto& [weights_uA, labels] = learned;
  TensorFile file;
  file.tensors[kSynapseWeights] =
      Eigen::VectorXf::Map(weights_uA.data(), std::ssize(weights_uA))(network.wiring_order);
  file.tensors[kSynapseNeurons] = neuron_pairs(network);
  if (!labels.empty()) {
    file.tensors[kOutputLabels] =
        Eigen::VectorXi::Map(labels.data(), std::ssize(labels)).cast<float>();
  }
  return file;
}

LearnedWeights synapses_from_tensors(const TensorFile& file, const SpikingNetwork& network) {
  const Eigen::Index synapses = std::ssize(network.cells);
  if (file.tensor(kSynapseNeurons, synapses, 2) != neuron_pairs(network)) {
    throw Error("{}: was learnt with other synapses than those of wiring.file", file.path.string());
  }
  LearnedWeights learned{std::vector<float>(synapses)};
  Eigen::VectorXf::Map(learned.weights_uA.data(), synapses)(network.wiring_order) =
      file.tensor(kSynapseWeights, synapses, 1).col(0);
  if (!file.tensors.contains(kOutputLabels)) return learned;
  const int outputs = network.circuit.classes();
  for (const float label : file.tensor(kOutputLabels, outputs, 1).col(0)) {
    if (label < kNoClass || label >= static_cast<float>(outputs)) {
      throw Error("{}: {} has the class {}", file.path.string(), kOutputLabels, label);
    }
    learned.labels.push_back(static_cast<int>(label));
  }
  return learned;
}

}  // namespace neuristor
