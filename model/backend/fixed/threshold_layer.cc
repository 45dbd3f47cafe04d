// Threshold neurons in the core's integers.

#include <memory>
#include <span>

#include "model/backend/fixed/synapse_rows.h"
#include "model/backend/fixed/tile_reader.h"
#include "model/backend/threshold/threshold_layer.h"

namespace neuristor {
namespace {

class FixedThresholdLayer final : public ThresholdLayer {
 public:
  FixedThresholdLayer(const ThresholdConfig& circuit, int layer, const CoreProgram& program)
      : shape_(circuit.layers[layer]),
        program_(program),
        constants_(*program.threshold),
        spike_weight_(layer == 0 ? constants_.input_weight : constants_.spike_weight),
        dac_scale_(layer == 0 ? constants_.input_dac_scale : program.layers[layer - 1].dac_scale),
        traces_(program.formats, program.synapse(), shape_.inputs()),
        reader_(program, layer),
        weights_(shape_.inputs()),
        codes_(shape_.inputs()),
        drive_(shape_.columns),
        u_(shape_.neurons()),
        r_(shape_.neurons()) {
    activity_.membrane.resize(shape_.neurons());
    activity_.rows_are_codes = true;
  }

  void start_sample() override {
    traces_.reset();
    r_.fill(0);
    reader_.restart_noise();
  }

  const LayerActivity& step(std::span<const SpikeCount> inputs) override {
    drive_rows(inputs);
    for (int position = 0; position < shape_.positions(); ++position) {
      reader_.read(activity_.rows[position], drive_, ranges_);
      saturate_row(drive_, program_.formats.v_bits(), ranges_[Signal::kInput]);
      for (int column = 0; column < shape_.columns; ++column) {
        const int neuron = shape_.neuron_at(column, position);
        u_.data()[neuron] = drive_.data()[column] - r_.data()[neuron];
      }
    }
    fire();
    return activity_;
  }

  [[nodiscard]] SignalRanges ranges() const override { return ranges_; }

 private:
  void drive_rows(std::span<const SpikeCount> inputs) {
    for (const auto [input, count] : inputs) {
      weights_.data()[input] = static_cast<double>(saturate(
          saturate(count, program_.dac_bits) * spike_weight_, program_.formats.current_bits()));
    }
    traces_.step(weights_, ranges_);
    for (const SpikeCount spike : inputs) weights_.data()[spike.input] = 0;
    scale_row(traces_.current, dac_scale_, codes_);
    saturate_row(codes_, program_.dac_bits, ranges_[Signal::kDac]);
    gather_above(codes_.words(), 0, driven_);
    shape_.spread(driven_, activity_.rows);
  }

  void fire() {
    const WordLengths& formats = program_.formats;
    saturate_row(u_, formats.v_bits(), ranges_[Signal::kV]);
    for (int neuron = 0; neuron < u_.size(); ++neuron) {
      const auto r = static_cast<Word>(r_.data()[neuron]);
      const double u = u_.data()[neuron];
      activity_.membrane[neuron] = static_cast<float>(u);
      r_.data()[neuron] = static_cast<double>(
          r - round_shift(r * constants_.refractory_leak, formats.coefficient_bits) +
          (u > 0 ? constants_.refractory_step : 0));
    }
    saturate_row(r_, formats.v_bits(), ranges_[Signal::kX1]);
  }

  LayerShape shape_;
  const CoreProgram& program_;
  ThresholdConstants constants_;
  Word spike_weight_;
  Scale dac_scale_;
  SynapseRows traces_;  // Q is a, and P is the current.
  TileReader reader_;
  WordRow weights_, codes_, drive_, u_, r_;
  SparseVector driven_;
  LayerActivity activity_;
  SignalRanges ranges_;
};

}  // namespace

std::unique_ptr<ThresholdLayer> fixed_threshold_layer(const ThresholdConfig& circuit, int layer,
                                                      const CoreProgram& program) {
  return std::make_unique<FixedThresholdLayer>(circuit, layer, program);
}

}  // namespace neuristor
