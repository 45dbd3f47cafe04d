#include "model/backend/threshold/threshold_config.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "model/base/core_spec.h"
#include "model/base/error.h"

namespace neuristor {

ThresholdConfig::ThresholdConfig(const ThresholdSettings& chosen, std::span<const int> sizes,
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
  layers =
      chain_layers(sizes, 2, {settings.kernels, settings.strides, settings.pools, settings.pooling},
                   "threshold");
  layers.back().pool = 1;  // Its classifier takes the spikes themselves.
}

double ThresholdConfig::spike_weight(int layer) const {
  return leak(settings.tau_q_ms) / (layer == 0 ? settings.full_rate_hz * step_ms * 1e-3 : 1);
}

int ThresholdConfig::first_vote_step() const {
  return static_cast<int>(std::min<double>(std::round(settings.burn_in_ms / step_ms), steps - 1));
}

bool ThresholdConfig::is_dense() const { return layers[0].is_dense(); }

void check_fit(const ThresholdConfig& circuit, const EventSet& recordings) {
  if (recordings.inputs() != circuit.layers[0].inputs() ||
      (!circuit.is_dense() && recordings.height() != recordings.width())) {
    throw Error("network.layers starts with {} inputs{}, but the recordings have {} x {} x {} = {}",
                circuit.layers[0].inputs(), circuit.is_dense() ? "" : " in a square",
                recordings.polarities(), recordings.height(), recordings.width(),
                recordings.inputs());
  }
  for (int sample = 0; sample < recordings.size(); ++sample) {
    if (recordings.label(sample) >= circuit.settings.classes) {
      throw Error("threshold.classes is {}, but the data has the label {}",
                  circuit.settings.classes, recordings.label(sample));
    }
  }
}

}  // namespace neuristor
