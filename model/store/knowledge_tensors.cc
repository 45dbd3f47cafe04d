#include "neuristor/store/knowledge_tensors.h"

namespace neuristor {
namespace {

constexpr const char* kSynapseWeights = "synapses.weight_uA";
constexpr const char* kSynapseNeurons = "synapses.pre_post";
constexpr const char* kOutputLabels = "outputs.label";

Eigen::MatrixXf neuron_pairs(const SpikingNetwork& network) {
  Eigen::MatrixXf pairs(std::ssize(network.cells), 2);
  for (int synapse = 0; network.is_plastic(synapse); ++synapse) {
    pairs(synapse, 0) = static_cast<float>(network.synapses[synapse].pre);
    pairs(synapse, 1) = static_cast<float>(network.synapses[synapse].post);
  }
  return pairs;
}

}  // namespace

TensorFile knowledge_to_tensors(const SpikingNetwork& network, const Knowledge& knowledge) {
  const auto& [weights_uA, labels] = knowledge;
  TensorFile file;
  file.tensors[kSynapseWeights] = Eigen::VectorXf::Map(weights_uA.data(), std::ssize(weights_uA));
  file.tensors[kSynapseNeurons] = neuron_pairs(network);
  if (!labels.empty()) {
    file.tensors[kOutputLabels] =
        Eigen::VectorXi::Map(labels.data(), std::ssize(labels)).cast<float>();
  }
  return file;
}

Knowledge knowledge_from_tensors(const TensorFile& file, const SpikingNetwork& network) {
  const Eigen::Index synapses = std::ssize(network.cells);
  if (file.tensor(kSynapseNeurons, synapses, 2) != neuron_pairs(network)) {
    throw Error("{}: was learnt with other synapses than those of wiring.file", file.path.string());
  }
  const auto weights_uA = file.tensor(kSynapseWeights, synapses, 1).col(0);
  Knowledge knowledge{{weights_uA.begin(), weights_uA.end()}};
  if (!file.tensors.contains(kOutputLabels)) return knowledge;
  const int outputs = network.circuit.classes();
  for (const float label : file.tensor(kOutputLabels, outputs, 1).col(0)) {
    if (label < kNoClass || label >= static_cast<float>(outputs)) {
      throw Error("{}: {} has the class {}", file.path.string(), kOutputLabels, label);
    }
    knowledge.labels.push_back(static_cast<int>(label));
  }
  return knowledge;
}

}  // namespace neuristor
