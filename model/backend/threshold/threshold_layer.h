// A layer of threshold neurons in float, with the traces that drive its rows.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "model/backend/threshold/running_drive.h"
#include "model/backend/threshold/threshold_config.h"
#include "model/crossbar/noisy_read.h"
#include "model/crossbar/read_noise.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/ir/layer_activity.h"

namespace neuristor {

// It borrows the matrices, and so sees every change to them.
struct AnalogWeights {
  explicit AnalogWeights(const Eigen::MatrixXf& ideal);
  AnalogWeights(const TiledMatrix& tiles, double row_mV_per_input, NoiseSource source)
      : matrix{tiles.transfer_uS, tiles.read_variance_uS2},
        weight_per_entry(1 / tiles.uS_per_weight),
        noise(source),
        bend(tiles.bend(row_mV_per_input)) {}

  NoisyMatrix matrix;
  double weight_per_entry = 1;
  NoiseSource noise{};
  float bend = 0;
  bool is_ideal = false;
};

class ThresholdLayer {
 public:
  // Its membranes have that many fraction bits, as the rule's registers do.
  ThresholdLayer(const ThresholdConfig& config, int layer, const AnalogWeights& weights,
                 int frac_bits);

  void start_sample();
  // The result is valid until the next step. A neuron spikes where its membrane is above 0.
  const LayerActivity& step(std::span<const SpikeCount> inputs);
  // To be called after each step, with the columns whose weights have changed since.
  void note_writes(std::span<const int> columns);

 private:
  void advance_traces(std::span<const SpikeCount> inputs);
  void drive_rows();
  void read_rows();
  void follow_drive();

  LayerShape shape_;
  LayerWiring source_;
  AnalogWeights weights_;
  SparseVector bent_;
  Random first_noise_;
  Random noise_;
  TraceFilter filter_;
  float spike_weight_, r_leak_, trace_floor_, lsb_per_entry_, refractory_lsb_;
  Eigen::ArrayXf q_, p_, r_;
  SparseVector driven_;
  std::vector<float> drive_;
  LayerActivity activity_;

  std::optional<RunningDrive> running_;  // Only for a dense layer of ideal weights.
  bool is_running_ = false;              // Otherwise the next step multiplies in full.
  SparseVector added_q_, crossings_;
  std::vector<float> crossed_;  // For each input: 1 if its P rose above the floor, -1 if it fell.
};

}  // namespace neuristor
