#include "model/backend/sequence/sequence_kernel.h"

#include "model/backend/sequence/sequence_simulator.h"
#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {
namespace {

std::vector<float> lane_of(std::span<const float> row, std::size_t units, int lane) {
  std::vector<float> values(units);
  for (std::size_t unit = 0; unit < units; ++unit) values[unit] = row[(unit * kLanes) + lane];
  return values;
}

struct PreparedNetwork {
  explicit PreparedNetwork(Network given)
      : network(std::move(given)), layers(layer_weights(network.circuit, network.weights)) {
    for (std::size_t index = 0; LayerWeights& layer : layers)
      layer.bend = bend_of(network.bends, index++);
  }

  Network network;
  std::vector<LayerWeights> layers;
};

class SequenceEngine final : public Engine {
 public:
  explicit SequenceEngine(std::shared_ptr<const PreparedNetwork> prepared)
      : prepared_(std::move(prepared)), simulator_(prepared_->network) {}

  Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                      const Observer& observer) override {
    const int classes = prepared_->network.circuit.classes();
    const std::vector<std::vector<float>> batch = samples.batch(first, count);
    Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(classes, count);
    simulator_.start(prepared_->layers, batch);
    for (int step = 0; simulator_.step(); ++step) {
      if (step < simulator_.steps(0)) show(step, observer);
      for (int lane = 0; lane < count; ++lane) {
        if (step >= simulator_.steps(lane)) continue;
        const std::vector<float> outputs = lane_of(simulator_.outputs_mV(step), classes, lane);
        sums.col(lane) += Eigen::VectorXf::Map(outputs.data(), classes).cast<double>();
        if (observer.on_output) observer.on_output(first + lane, step, outputs);
      }
    }
    if (!sums.allFinite())
      throw Error("the output voltages overflowed; the weights or the gains are too large");
    return sums;
  }

 private:
  void show(int step, const Observer& observer) const {
    for (int index = 0; index < std::ssize(prepared_->layers); ++index) {
      const SequenceLayer& layer = simulator_.layer(index);
      observer.show(index, step, [&](int neuron) { return layer.state(step, neuron, 0); });
      if (!observer.on_read) continue;
      SparseVector inputs;
      std::vector<SparseVector> by_position;
      gather_above(lane_of(layer.rows(step), layer.shape().inputs(), 0), 0, inputs);
      layer.shape().spread(inputs, by_position);
      for (const SparseVector& rows : by_position) observer.on_read(index, rows);
    }
  }

  std::shared_ptr<const PreparedNetwork> prepared_;
  SequenceSimulator simulator_;
};

class SequenceKernel final : public Kernel {
 public:
  explicit SequenceKernel(NetworkConfig config) : config_(std::move(config)) {}

  [[nodiscard]] EngineFactory engines(const Weights& weights,
                                      const MappedNetwork* chip) const override {
    return sequence_engines(network_on(config_, weights, chip));
  }

  // Every row spans 1, so only the ADCs need it.
  void calibrate(MappedNetwork& chip, const Dataset& samples, int threads) const override {
    check_fit(config_, samples);
    PreparedNetwork prepared(network_holding(config_, chip.held_weights()));
    for (LayerWeights& layer : prepared.layers) layer.tile_rows = chip.layers[0].tiles.size.rows;
    std::vector<std::vector<float>> by_group(parts_of(samples.size(), kLanes));
    parallel_for(static_cast<int>(by_group.size()), threads, [&](int group, int /*worker*/) {
      const int first = group * kLanes;
      by_group[group] =
          SequenceSimulator(prepared.network)
              .block_peaks(prepared.layers,
                           samples.batch(first, std::min(kLanes, samples.size() - first)));
    });
    for (std::size_t index = 0; index < chip.layers.size(); ++index) {
      float peak = 0;
      for (const std::vector<float>& peaks : by_group) peak = std::max(peak, peaks[index]);
      if (!std::isfinite(peak)) throw Error("the currents overflowed; the weights are too large");
      chip.layers[index].adc_range_uA = (peak > 0 ? peak : 1) * chip.layers[index].column_uA();
    }
  }

 private:
  NetworkConfig config_;
};

}  // namespace

std::shared_ptr<const Kernel> sequence_kernel(const NetworkConfig& config) {
  return std::make_shared<SequenceKernel>(config);
}

EngineFactory sequence_engines(Network network) {
  const auto prepared = std::make_shared<const PreparedNetwork>(std::move(network));
  return {[prepared] { return std::make_unique<SequenceEngine>(prepared); }, kLanes, true};
}

}  // namespace neuristor
