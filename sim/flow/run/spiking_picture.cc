#include "sim/flow/run/spiking_picture.h"

#include "model/export/picture.h"

namespace neuristor {
namespace {

// Of the first layer: the one whose spikes for this class most exceed those for any other.
int most_selective(const SpikingNetwork& network, const Eigen::MatrixXd& spikes, int label) {
  return std::ranges::max(network.layer(1), {}, [&](int neuron) {
    Eigen::RowVectorXd others = spikes.row(neuron);
    others[label] = 0;
    return spikes(neuron, label) - others.maxCoeff();
  });
}

}  // namespace

std::string draw_learning(const EvalConfig& config, const LearnedWeights& learned,
                          const EvalResult& whole, const EvalResult& shown) {
  constexpr Eigen::Index kMostClasses = 16;
  const SpikingNetwork& network = config.network;
  const bool recalls = whole.overlaps.size() > 0;
  const int pixels = network.circuit.layers[0];
  const Eigen::Index classes = std::min(whole.mean_spikes.cols(), kMostClasses);
  const int first_source = recalls ? pixels : 0;
  Eigen::MatrixXd weights_uA = Eigen::MatrixXd::Zero(pixels, classes);
  for (int label = 0; label < classes; ++label) {
    for (const int synapse : network.incoming[most_selective(network, whole.mean_spikes, label)]) {
      const Synapse& link = network.synapses[synapse];
      if (const int pixel = link.pre - first_source; pixel >= 0 && pixel < pixels) {
        weights_uA(pixel, label) = link.gain * learned.weights_uA[synapse];
      }
    }
  }
  std::vector<PictureRow> rows{
      {"One test sample", "spikes", shown.first_spikes.block(0, 0, pixels, classes)},
      {"Weights into the most selective neuron", "uA", weights_uA}};
  if (recalls) {
    rows.push_back(
        {"Recalled from it", "spikes", shown.first_spikes.block(pixels, 0, pixels, classes)});
  }
  return picture_svg(rows, config.task.width);
}

}  // namespace neuristor
