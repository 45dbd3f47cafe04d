#include "neuristor/online/threshold_circuit.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "neuristor/base/error.h"
#include "neuristor/online/learn_settings.h"

namespace neuristor {
namespace {

// Two polarities of a square sensor, unless only dense layers will read them.
LayerShape sensor_shape(int inputs, bool is_convolved) {
  if (!is_convolved) return {.input_channels = inputs};
  const auto side = static_cast<int>(std::lround(std::sqrt(inputs / 2)));
  if (2 * side * side != inputs) {
    throw Error("network.layers starts with {} inputs, but a convolution needs 2 x side x side",
                inputs);
  }
  return {.input_channels = 2, .input_side = side};
}

void check_size(const LayerShape& shape, std::size_t layer) {
  constexpr std::int64_t kMostNeurons = 1 << 20;
  constexpr std::int64_t kMostWeights = 50'000'000;
  const std::int64_t neurons = std::int64_t{shape.columns} * shape.positions();
  const std::int64_t weights = std::int64_t{shape.columns} * shape.rows();
  if (neurons > kMostNeurons || weights > kMostWeights) {
    throw Error("layer {} has {} neurons and {} weights; the limits are {} and {}", layer, neurons,
                weights, kMostNeurons, kMostWeights);
  }
}

}  // namespace

ThresholdCircuit::ThresholdCircuit(const ThresholdSettings& chosen, std::span<const int> sizes,
                                   int step_count, double bin_ms)
    : settings(chosen), steps(step_count), step_ms(bin_ms) {
  if (sizes.size() < 2 || sizes.size() > 1 + spec::kRuleLayers) {
    throw Error("network.layers is [{}], expected the number of inputs and 1 to {} layer sizes",
                fmt::join(sizes, ", "), spec::kRuleLayers);
  }
  constexpr std::int64_t kMostSampleValues = std::int64_t{1} << 26;
  if (std::int64_t{steps} * sizes[0] > kMostSampleValues) {
    throw Error(
        "a sample would be {} steps of {} inputs, and the limit is {} values; lower "
        "simulation.steps or raise events.pool",
        steps, sizes[0], kMostSampleValues);
  }
  LayerShape shape = sensor_shape(sizes[0], settings.kernels[0] > 0);
  for (const int columns : sizes.subspan(1)) {
    shape.kernel = of_layer(settings.kernels, layers.size());
    shape.stride = of_layer(settings.strides, layers.size());
    shape.columns = columns;
    if (shape.kernel > 0 &&
        (shape.kernel % 2 == 0 || (!layers.empty() && layers.back().kernel == 0))) {
      throw Error(
          "threshold.kernels is {} for layer {}, expected 0, or an odd size that no dense layer "
          "comes before",
          shape.kernel, layers.size());
    }
    check_size(shape, layers.size());
    layers.push_back(shape);
    shape = {.input_channels = columns, .input_side = shape.side()};
  }
}

double ThresholdCircuit::spike_weight(int layer) const {
  return leak(settings.tau_q_ms) / (layer == 0 ? settings.full_rate_hz * step_ms * 1e-3 : 1);
}

int ThresholdCircuit::first_vote_step() const {
  return static_cast<int>(std::min<double>(std::round(settings.burn_in_ms / step_ms), steps - 1));
}

bool ThresholdCircuit::is_dense() const { return layers[0].kernel == 0; }

Weights initial_weights(const ThresholdCircuit& circuit, std::uint64_t seed) {
  constexpr float kScale = 0.1F;
  Weights weights;
  for (const LayerShape& shape : circuit.layers) {
    weights.emplace_back(kScale *
                         random_weights(shape.columns, shape.rows(), seed, weights.size()));
  }
  return weights;
}

void check_fit(const ThresholdCircuit& circuit, const EventSet& recordings) {
  if (recordings.inputs() != circuit.layers[0].inputs() ||
      (!circuit.is_dense() && recordings.height() != recordings.width())) {
    throw Error("network.layers starts with {} inputs{}, but the recordings have 2 x {} x {} = {}",
                circuit.layers[0].inputs(), circuit.is_dense() ? "" : " in a square",
                recordings.height(), recordings.width(), recordings.inputs());
  }
  for (int sample = 0; sample < recordings.size(); ++sample) {
    if (recordings.label(sample) >= circuit.settings.classes) {
      throw Error("threshold.classes is {}, but the data has the label {}",
                  circuit.settings.classes, recordings.label(sample));
    }
  }
}

}  // namespace neuristor
