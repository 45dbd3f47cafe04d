#include "model/backend/sequence/sequence_layer.h"

#include <algorithm>
#include <numeric>

#include "model/backend/lanes/pooling.h"
#include "model/backend/lanes/unit_lanes.h"
#include "model/base/parallel.h"
#include "model/crossbar/nonlinear_cells.h"
#include "model/simd/summed_products.h"

namespace neuristor {
namespace {

enum ScratchRow : std::uint8_t { kCurrent, kOwnRows, kPooledRows, kByOwnRows, kScratchRows };

std::unique_ptr<Neurons> neurons_of(const NetworkConfig& circuit, int layer, int units) {
  return circuit.model_of(layer) == "lif" ? nullptr : circuit.make_neurons(layer, units);
}

float sum_of_lanes(const LaneArray& array, int unit, int row) {
  const auto lanes = array.row(row).subspan(static_cast<std::size_t>(unit) * kLanes, kLanes);
  return std::accumulate(lanes.begin(), lanes.end(), 0.0F);
}

}  // namespace

SequenceLayer::SequenceLayer(const NetworkConfig& circuit, int layer)
    : product_(circuit.matrix_shapes()[layer]),
      input_floats_(std::size_t{kLanes} * circuit.inputs(layer)),
      neuron_floats_(std::size_t{kLanes} * shape().neurons()),
      is_recurrent_(circuit.is_recurrent(layer)),
      learns_tau_(circuit.sequence.learnt_tau),
      neurons_(neurons_of(circuit, layer, shape().neurons())),
      drive_(shape().neurons()),
      block_(shape().columns),
      filter_(shape().neurons(), 2),
      scratch_(shape().neurons(), kScratchRows),
      bent_(shape().inputs()) {}

std::size_t SequenceLayer::tape_bytes(const NetworkConfig& circuit, int layer) {
  const LayerShape shape = circuit.matrix_shapes()[layer];
  const std::unique_ptr<Neurons> neurons = neurons_of(circuit, layer, 1);
  const int rows =
      (circuit.sequence.learnt_tau ? 3 : 1) + (neurons ? neurons->tape_rows_per_step() : 0);
  return sizeof(float) * (LaneArray::row_size_for(shape.inputs()) +
                          (rows * LaneArray::row_size_for(shape.neurons())));
}

void SequenceLayer::start(const LayerWeights& weights, int taped_steps) {
  weights_ = &weights;
  is_taped_ = taped_steps > 0;
  steps_ = taped_steps;
  const int neurons = shape().neurons();
  if (const int steps = std::max(taped_steps, 1); steps > room_steps_) {
    room_steps_ = steps;
    rows_ = LaneArray(shape().inputs(), steps + 1);
    v_mV_ = LaneArray(neurons, steps);
    if (learns_tau_) gaps_ = LaneArray(neurons, 2 * steps);
    if (neurons_) neuron_tape_ = LaneArray(neurons, steps * neurons_->tape_rows_per_step());
  }
  std::ranges::fill(rows_.row(), 0);
  filter_.fill(0);
  if (neurons_) neurons_->restart();
}

std::span<float> SequenceLayer::inputs(int step) {
  return rows_.row(row_slot(step)).first(input_floats_);
}

template <typename Visit>
void SequenceLayer::for_each_block(Visit visit) {
  for (int position = 0; position < shape().positions(); ++position) {
    const std::span<const float> driven = product_.rows_at(position, driven_);
    for (int first = 0; first < shape().rows(); first += weights_->tile_rows) {
      multiply_lanes({&weights_->matrix(0, first), shape().columns,
                      std::min(weights_->tile_rows, shape().rows() - first)},
                     driven.subspan(static_cast<std::size_t>(first) * kLanes), block_.row());
      visit(position);
    }
  }
}

std::array<float, kLanes> SequenceLayer::block_peaks() {
  std::array<float, kLanes> peaks{};
  auto largest = UnitLanes::Map(peaks.data());
  for_each_block([&](int /*position*/) {
    for (int column = 0; column < shape().columns; ++column)
      largest = largest.max(unit(block_.row(), column).abs());
  });
  return peaks;
}

void SequenceLayer::convert_product() {
  const Rounding& rounding = weights_->rounding;
  const int positions = shape().positions();
  drive_.fill(0);
  for_each_block([&](int position) {
    round_lanes(block_.row(), rounding.block_step, rounding.block_limit);
    for (int column = 0; column < shape().columns; ++column, position += positions) {
      unit(drive_.row(), position) += unit(block_.row(), column);
    }
  });
}

LaneArray& SequenceLayer::multiply(int step) {
  driven_ = bent(rows(step), weights_->bend, bent_.row());
  if (weights_->rounding.block_step > 0) {
    convert_product();
  } else {
    product_.multiply(view(weights_->matrix), driven_, drive_.row());
  }
  return drive_;
}

void SequenceLayer::write_rows(int step, std::span<float> rows) const {
  make_rows(weights_->constants, v_mV(step).data(), rows.data());
  const float row_step = weights_->rounding.row_step;
  if (row_step > 0 && !weights_->constants.spikes)
    round_lanes(rows.first(neuron_floats_), row_step, 1);
}

void SequenceLayer::advance(int step, std::span<float> next_inputs) {
  const std::span<float> v = v_mV_.row(slot(step));
  const std::span<float> current = neurons_ ? scratch_.row(kCurrent) : v;
  FilterTape<float> tape;
  if (is_taped_ && learns_tau_)
    tape = {gaps_.row(2 * step).data(), gaps_.row((2 * step) + 1).data()};
  step_filters(weights_->constants, drive_.row().data(),
               {filter_.row(0).data(), filter_.row(1).data()}, current.data(), tape);
  if (const float step_uA = weights_->rounding.current_step_uA; step_uA > 0) {
    for (const int state : {0, 1}) round_lanes(filter_.row(state), step_uA, INFINITY);
  }
  if (neurons_ && is_taped_) {
    neurons_->step_with_tape({current}, v, neuron_tape_, step);
  } else if (neurons_) {
    neurons_->step({current}, v);
  }

  if (shape().pool > 1) {
    write_rows(step, scratch_.row(kOwnRows));
    pool_lanes(shape(), scratch_.row(kOwnRows), next_inputs);
  } else if (is_recurrent_) {
    const std::span<float> own = rows_.row(row_slot(step + 1)).subspan(input_floats_);
    write_rows(step, own);
    std::copy_n(own.begin(), next_inputs.size(), next_inputs.begin());
  } else if (!next_inputs.empty()) {
    write_rows(step, next_inputs);
  }
}

NeuronState SequenceLayer::state(int step, int neuron, int lane) const {
  const LayerConstants& constants = weights_->constants;
  const float output_mV = v_mV_.at(neuron, lane, slot(step));
  if (!neurons_)
    return {{output_mV, 0, 0, filter_.at(neuron, lane)},
            constants.spikes && output_mV > constants.threshold_mV};
  const std::array<double, 2> inner = neurons_->inner_state(neuron, lane);
  return {
      {neurons_->v_mV()[(neuron * kLanes) + lane], inner[0], inner[1], filter_.at(neuron, lane, 1)},
      constants.spikes && output_mV > 0};
}

void SequenceLayer::start_back() {
  if (by_drive_.units() == 0) {
    by_drive_ = LaneArray(shape().neurons(), shape().is_dense() ? kMostSummedRows : 1);
    by_rows_ = LaneArray(shape().inputs());
    if (shape().is_dense()) {
      by_transposed_.resize(Eigen::Index{kLanes} * parts_of(shape().rows(), kLanes),
                            shape().columns);
    } else {
      by_kernel_ = LaneArray(shape().rows(), shape().columns);
    }
    by_constants_ = LaneArray(shape().neurons(), 3);
  }
  for (LaneArray* array : {&by_rows_, &by_kernel_, &by_constants_, &filter_}) array->fill(0);
  by_transposed_.setZero();
  if (neurons_) neurons_->restart();
}

const float* SequenceLayer::unpooled(int step, const float* by_pooled) {
  write_rows(step, scratch_.row(kOwnRows));
  pool_lanes(shape(), scratch_.row(kOwnRows), scratch_.row(kPooledRows));
  pool_lanes_back(shape(), scratch_.row(kOwnRows), scratch_.row(kPooledRows),
                  {by_pooled, std::size_t{kLanes} * shape().outputs()}, scratch_.row(kByOwnRows));
  return scratch_.row(kByOwnRows).data();
}

const float* SequenceLayer::step_back(int step, const float* by_next, const float* direct,
                                      LaneFloor* floor) {
  const LayerConstants& constants = weights_->constants;
  if (shape().pool > 1) by_next = unpooled(step, by_next);
  const std::span<float> by_v = drive_.row();  // The forward pass is done with it.
  make_rows_back(constants, v_mV(step).data(),
                 {by_next, is_recurrent_ ? &by_rows_.row()[input_floats_] : nullptr, direct}, floor,
                 by_v.data());
  const std::span<float> by_current = neurons_ ? scratch_.row(kCurrent) : by_v;
  if (neurons_) neurons_->step_back(neuron_tape_, step, 1, by_v, by_current);

  const int recent = shape().is_dense() ? step % kMostSummedRows : 0;
  const std::span<float> by_drive = by_drive_.row(recent);
  FilterTape<const float> tape;
  if (learns_tau_) tape = {gaps_.row(2 * step).data(), gaps_.row((2 * step) + 1).data()};
  step_filters_back(
      constants, by_current.data(), v_mV(step).data(), tape,
      {filter_.row(0).data(), filter_.row(1).data()},
      {by_constants_.row(0).data(), by_constants_.row(1).data(), by_constants_.row(2).data()},
      by_drive.data());

  const Eigen::MatrixXf& transposed = weights_->transposed;
  if (!shape().is_dense()) {
    product_.add_weight_gradient(by_drive, rows(step), by_kernel_);
    if (transposed.size() > 0) product_.multiply_back(view(transposed), by_drive, by_rows_.row());
    return by_rows_.row().data();
  }
  if (transposed.size() > 0) {
    multiply_lanes(view(transposed), by_drive,
                   by_rows_.row().subspan((shape().rows() - transposed.rows()) * kLanes));
  }
  if (recent == 0)
    add_summed_products({by_drive_, 0}, {rows_, step}, std::min(kMostSummedRows, steps_ - step),
                        by_transposed_);
  return by_rows_.row().data();
}

void SequenceLayer::collect(Eigen::MatrixXf& by_matrix, Eigen::MatrixXf& by_bias,
                            Eigen::MatrixXf& by_log_tau) const {
  if (shape().is_dense()) {
    by_matrix = by_transposed_.topRows(shape().rows()).transpose();
  } else {
    by_matrix = Eigen::MatrixXf::NullaryExpr(
        shape().columns, shape().rows(), [&](Eigen::Index column, Eigen::Index row) {
          return sum_of_lanes(by_kernel_, static_cast<int>(row), static_cast<int>(column));
        });
  }
  // From leak = 1 - exp(-step / tau).
  const auto leak_by_log_tau = [](float leak) {
    return leak < 1 ? (1 - leak) * std::log1p(-leak) : 0;
  };
  const LayerConstants& constants = weights_->constants;
  by_bias.resize(shape().neurons(), 1);
  by_log_tau.resize(shape().neurons(), 2);
  for (int neuron = 0; neuron < by_bias.rows(); ++neuron) {
    by_bias(neuron, 0) = sum_of_lanes(by_constants_, neuron, 0);
    by_log_tau(neuron, 0) =
        sum_of_lanes(by_constants_, neuron, 1) * leak_by_log_tau(constants.rise_leak[neuron]);
    by_log_tau(neuron, 1) =
        sum_of_lanes(by_constants_, neuron, 2) * leak_by_log_tau(constants.current_leak[neuron]);
  }
}

}  // namespace neuristor
