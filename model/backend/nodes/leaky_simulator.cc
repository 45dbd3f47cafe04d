#include "model/backend/nodes/leaky_simulator.h"

#include <cmath>

#include "model/base/error.h"

namespace neuristor {

LeakySimulator::LeakySimulator(const LeakyNetwork& network, const HeldWeights& weights)
    : network_(network), reads_(weights), recent_(network.wiring) {
  for (const LayerWiring& wiring : network.wiring) {
    Layer& layer = layers_.emplace_back(Eigen::ArrayXf(wiring.rows()),
                                        Eigen::ArrayXf(wiring.neurons.size()), Eigen::ArrayXf());
    for (int first = 0; const Feed& feed : wiring.feeds) {
      layer.row_gains.segment(first, feed.rows()) = feed.gain;
      first += feed.rows();
    }
  }
}

Eigen::MatrixXd LeakySimulator::run(const Dataset& samples, int first, int /*count*/,
                                    const Observer& observer) {
  const std::vector<float> inputs = samples.inputs(first);
  reads_.start(inputs, observer);
  recent_.clear();
  for (int index = 0; Layer& layer : layers_) layer.neurons.start(network_.layers[index++].step);
  const Eigen::ArrayXf& output = layers_.back().output;
  Eigen::ArrayXd scores = Eigen::ArrayXd::Zero(layers_.back().input.size());
  int step = 0;
  for (std::span rest(inputs); !rest.empty(); rest = rest.subspan(network_.inputs), ++step) {
    if (recent_.is_needed(0)) gather_above(rest.first(network_.inputs), 0, recent_.at(0, step));
    for (int index = 0; index < std::ssize(layers_); ++index) {
      step_layer(index, step);
      observer.show(index, step, [&](int neuron) {
        const Layer& layer = layers_[index];
        return NeuronState{{layer.neurons.membrane[neuron]},
                           network_.layers[index].step.spikes() && layer.output[neuron] > 0};
      });
    }
    scores += output.cast<double>();
    if (observer.on_output)
      observer.on_output(first, step, {output.data(), output.data() + output.size()});
  }
  return scores;
}

void LeakySimulator::step_layer(int index, int step) {
  const LayerWiring& wiring = network_.wiring[index];
  const LeakyLayer& constants = network_.layers[index];
  Layer& layer = layers_[index];
  recent_.gather(wiring, step, rows_);
  auto by_position = layer.input.reshaped(wiring.positions(), wiring.columns());
  Eigen::ArrayXf columns(wiring.columns());
  for (int position = 0; SparseVector& rows : rows_) {
    for (SparseEntry& row : rows) row.value *= layer.row_gains[row.index];
    reads_.read(index, rows, {columns.data(), columns.data() + columns.size()});
    by_position.row(position++) = columns.transpose();
  }
  layer.input += constants.bias;
  layer.neurons.advance(constants.step, layer.input, layer.output);
  if (!std::isfinite(layer.output.sum() + layer.neurons.membrane.sum())) {
    throw Error("{} overflowed in step {}", constants.title, step);
  }
  if (!recent_.is_needed(index + 1)) return;
  const Eigen::ArrayXd outputs = layer.output.cast<double>();
  wiring.gather_outputs({outputs.data(), outputs.data() + outputs.size()}, false,
                        recent_.at(index + 1, step));
}

}  // namespace neuristor
