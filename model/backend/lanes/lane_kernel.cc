#include "model/backend/lanes/lane_kernel.h"

#include "model/backend/lanes/calibration.h"
#include "model/backend/lanes/simulator.h"
#include "model/backend/sequence/sequence_kernel.h"

namespace neuristor {
namespace {

std::vector<float> first_lane(const LaneArray& array) {
  std::vector<float> values(array.units());
  for (int unit = 0; unit < array.units(); ++unit) values[unit] = array.at(unit, 0);
  return values;
}

class LaneEngine final : public Engine {
 public:
  explicit LaneEngine(const Network& network)
      : shapes_(network.circuit.layer_shapes()),
        inject_every_steps_(network.circuit.inject_every_steps),
        simulator_(network) {}

  Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                      const Observer& observer) override {
    const auto layers = static_cast<int>(shapes_.size());
    return simulator_.scores(samples.batch(first, count), [&](int step) {
      for (int layer = 0; layer < layers; ++layer) {
        observer.show(layer, step, [&](int neuron) { return simulator_.state(layer, neuron, 0); });
        if (observer.on_read && (layer > 0 || step % inject_every_steps_ == 0))
          show_reads(layer, observer);
      }
      if (observer.on_output)
        observer.on_output(first, step, first_lane(simulator_.v_mV(layers - 1)));
    });
  }

 private:
  void show_reads(int layer, const Observer& observer) const {
    SparseVector inputs;
    std::vector<SparseVector> by_position;
    gather_above(first_lane(simulator_.inputs(layer)), 0, inputs);
    shapes_[layer].spread(inputs, by_position);
    for (const SparseVector& rows : by_position) observer.on_read(layer, rows);
  }

  std::vector<LayerShape> shapes_;
  int inject_every_steps_;
  Simulator simulator_;
};

class LaneKernel final : public Kernel {
 public:
  explicit LaneKernel(NetworkConfig config) : config_(std::move(config)) {}

  [[nodiscard]] EngineFactory engines(const Weights& weights,
                                      const MappedNetwork* chip) const override {
    const auto network = std::make_shared<const Network>(network_on(config_, weights, chip));
    return {[network] { return std::make_unique<LaneEngine>(*network); }, kLanes};
  }

  void calibrate(MappedNetwork& chip, const Dataset& samples, int threads) const override {
    calibrate_converters(config_, chip, samples, threads);
  }

 private:
  NetworkConfig config_;
};

}  // namespace

std::shared_ptr<const Kernel> lane_kernel(const NetworkConfig& config) {
  return std::make_shared<LaneKernel>(config);
}

std::vector<int> classify(const Network& network, const Dataset& samples, int threads,
                          const Progress& progress) {
  check_fit(network.circuit, samples);
  const EngineFactory engines =
      network.circuit.is_sequence_network()
          ? sequence_engines(network)
          : EngineFactory{[&] { return std::make_unique<LaneEngine>(network); }, kLanes};
  return run_samples(engines, samples, threads, progress).classes;
}

}  // namespace neuristor
