// One layer of a sequence network, forwards and back, for kLanes samples at once.
#pragma once

#include <memory>
#include <span>

#include "model/backend/lanes/layer_product.h"
#include "model/backend/lanes/own_neurons.h"
#include "model/backend/sequence/filter_lanes.h"
#include "model/ir/observer.h"
#include "model/ir/weights.h"

namespace neuristor {

// The steps to which the core rounds, each 0 if it is not modelled. Gradients pass straight
// through.
struct Rounding {
  float row_step = 0;
  float block_step = 0;  // Of the product over one tile's rows, which an ADC converts.
  float block_limit = 0;
  float current_step_uA = 0;
};

// What all groups of samples share.
struct LayerWeights {
  Eigen::MatrixXf matrix;
  LayerConstants constants;
  Eigen::MatrixXf transposed{};  // For going back: the last rows, as many as need a gradient.

  Rounding rounding{};
  int tile_rows = kTileSize;
  float bend = 0;  // For bent(), on the rows.
};

class SequenceLayer {
 public:
  SequenceLayer(const NetworkConfig& circuit, int layer);

  // What a step adds to a tape.
  [[nodiscard]] static std::size_t tape_bytes(const NetworkConfig& circuit, int layer);

  void vary(const OwnNeurons& own, std::size_t layer) {
    if (neurons_) own.give_to(*neurons_, layer);
  }

  // From rest. It keeps so many steps for going back, or none. Borrows the weights.
  void start(const LayerWeights& weights, int taped_steps);

  // A step is these in their order: the caller fills the inputs, and may add noise to the product.
  [[nodiscard]] std::span<float> inputs(int step);
  [[nodiscard]] LaneArray& multiply(int step);
  // `next_inputs` is empty for the last layer.
  void advance(int step, std::span<float> next_inputs);

  [[nodiscard]] const LayerShape& shape() const { return product_.shape(); }
  // The inputs and then, if it is recurrent, its own rows from the step before.
  [[nodiscard]] std::span<const float> rows(int step) const { return rows_.row(row_slot(step)); }
  // What its cells answer as linear ones would, in the latest product.
  [[nodiscard]] std::span<const float> driven() const { return driven_; }
  // Its outputs, but of a LIF layer the membranes before any reset.
  [[nodiscard]] std::span<const float> v_mV(int step) const { return v_mV_.row(slot(step)); }
  [[nodiscard]] NeuronState state(int step, int neuron, int lane) const;
  // Each lane's largest product over one tile's rows, in the latest step.
  [[nodiscard]] std::array<float, kLanes> block_peaks();

  // Call for each taped step, last first. `by_next` is the derivative by the next layer's inputs
  // and `direct` that by v_mV; either may be null. Gives the derivative by its own inputs, if the
  // weights have their transposed rows.
  void start_back();
  const float* step_back(int step, const float* by_next, const float* direct, LaneFloor* floor);
  // After step 0: sums over the steps and the lanes.
  void collect(Eigen::MatrixXf& by_matrix, Eigen::MatrixXf& by_bias,
               Eigen::MatrixXf& by_log_tau) const;

 private:
  [[nodiscard]] int slot(int step) const { return is_taped_ ? step : 0; }
  [[nodiscard]] int row_slot(int step) const { return is_taped_ ? step : step % 2; }
  // Calls visit(position) with each tile's part of the product in block_.
  template <typename Visit>
  void for_each_block(Visit visit);
  void convert_product();
  void write_rows(int step, std::span<float> rows) const;
  [[nodiscard]] const float* unpooled(int step, const float* by_pooled);

  LayerProduct product_;
  std::size_t input_floats_;
  std::size_t neuron_floats_;
  bool is_recurrent_;
  bool learns_tau_;
  std::unique_ptr<Neurons> neurons_;  // Null for LIF.
  const LayerWeights* weights_ = nullptr;
  bool is_taped_ = false;
  int steps_ = 0;
  int room_steps_ = 0;

  LaneArray rows_;  // Like the next three, it has rows for each step of a tape.
  LaneArray v_mV_;
  LaneArray gaps_;
  LaneArray neuron_tape_;
  LaneArray drive_;
  LaneArray block_;
  LaneArray filter_;  // A and I, and then their adjoints.
  LaneArray scratch_;
  LaneArray bent_;
  std::span<const float> driven_;

  LaneArray by_drive_;  // For the recent steps.
  LaneArray by_rows_;
  Eigen::MatrixXf by_transposed_;  // Of a dense layer.
  LaneArray by_kernel_;  // Of a convolution: a row for each column, not yet summed over lanes.
  LaneArray by_constants_;
};

}  // namespace neuristor
