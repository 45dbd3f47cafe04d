#include "model/backend/fixed/sequence_datapath.h"

#include <cmath>

#include "model/backend/fixed/leaky_datapath.h"
#include "model/backend/fixed/mif_datapath.h"
#include "model/backend/sequence/layer_constants.h"
#include "model/ir/quantisers.h"

namespace neuristor {
namespace {

class SequenceMifDatapath final : public Datapath {
 public:
  explicit SequenceMifDatapath(NetworkConfig config)
      : config_(std::move(config)), shared_(mif_datapath(config_)) {}

  [[nodiscard]] CoreNeurons constants(const CoreWords& words) const override {
    CoreNeurons core = shared_->constants(words);
    core.has_own_synapses = true;
    return core;
  }

  // The core's first state is A over its leak, times the part of the input that it gets. A part in
  // the middle of the leaks keeps both that state and the gains within their words.
  [[nodiscard]] LoweredNeurons lower(int layer, const MappedNetwork& chip,
                                     const WordLengths& formats) const override {
    const LayerConstants own = layer_constants(config_, chip.digital, layer);
    const Eigen::ArrayXd rise_leak = own.rise_leak.cast<double>();
    const Eigen::ArrayXd gain = rise_leak * own.current_leak.cast<double>();
    const double part =
        std::max(std::sqrt(rise_leak.minCoeff() * rise_leak.maxCoeff()), gain.maxCoeff());
    const double words_per_uA = part * config_.neuron_step().mV_per_uA;

    LoweredNeurons neurons = shared_->lower(layer, chip, formats);
    neurons.lsb_per_uA = std::ldexp(words_per_uA * own.gain_uA / chip.layers[layer].column_uA(),
                                    formats.current_frac_bits);
    neurons.output_lsb /= own.row_range_mV;
    for (Eigen::Index index = 0; index < gain.size(); ++index) {
      neurons.leaky.push_back(
          {{fraction(rise_leak[index], "a synapse's rise in one step", formats),
            fraction(gain[index] / part, "a synapse's gain", formats),
            fraction(own.current_leak[index], "a synapse's decay in one step", formats)},
           signed_constant(words_per_uA * own.bias_uA[index],
                           {"a bias", formats.current_frac_bits, formats.current_bits(),
                            "fixed.current_int_bits"})});
    }
    return neurons;
  }

 private:
  NetworkConfig config_;
  std::shared_ptr<const Datapath> shared_;
};

class SequenceLifDatapath final : public Datapath {
 public:
  explicit SequenceLifDatapath(NetworkConfig config) : config_(std::move(config)) {}

  [[nodiscard]] CoreNeurons constants(const CoreWords& /*words*/) const override {
    return {.kind = NeuronKind::kLeaky};
  }

  [[nodiscard]] LoweredNeurons lower(int layer, const MappedNetwork& chip,
                                     const WordLengths& formats) const override {
    const LayerConstants own = layer_constants(config_, chip.digital, layer);
    const auto all = [&](double value) {
      return Eigen::ArrayXd::Constant(own.bias_uA.size(), value);
    };
    LeakyStep step{.rise_leak = all(1),
                   .current_leak = own.rise_leak.cast<double>(),
                   .input_gain = (own.gain_uA * own.rise_leak).cast<double>(),
                   .gain = (own.resistance_kohm * own.current_leak).cast<double>(),
                   .leak = own.current_leak.cast<double>(),
                   .rest = all(0),
                   .threshold = {},
                   .reset = {}};
    if (own.spikes) {
      step.threshold = all(own.threshold_mV);
      step.reset = all(0);
    }
    LoweredNeurons neurons =
        lower_leaky({fmt::format("layer {}", layer), step, own.bias_uA / own.gain_uA, true},
                    chip.layers[layer], config_.steps, formats);
    if (!own.spikes) neurons.output_lsb /= own.row_range_mV;
    return neurons;
  }

 private:
  NetworkConfig config_;
};

}  // namespace

std::shared_ptr<const Datapath> sequence_datapath(const NetworkConfig& config) {
  if (config.neuron_model == "mif") return std::make_shared<SequenceMifDatapath>(config);
  return std::make_shared<SequenceLifDatapath>(config);
}

}  // namespace neuristor
