#include "sim/report/recorder.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include "sim/flow/eval/backend.h"

namespace neuristor {

WatchedNeurons spread_over(const NetworkGraph& graph, int most_layers, int most_neurons) {
  WatchedNeurons watched(std::min<std::size_t>(graph.layers.size(), most_layers));
  for (std::size_t layer = 0; layer < watched.size(); ++layer) {
    const std::int64_t size = graph.layers[layer].size;
    const std::int64_t count = std::min<std::int64_t>(size, most_neurons);
    for (std::int64_t index = 0; index < count; ++index) {
      watched[layer].push_back(static_cast<int>(((2 * index) + 1) * size / (2 * count)));
    }
  }
  return watched;
}

std::vector<LayerRecord> record(TrainedRun& run, Level level, Dataset samples,
                                const WatchedNeurons& watched) {
  const NetworkGraph& graph = run.graph();
  std::vector<LayerRecord> records;
  for (const std::vector<int>& neurons : watched) {
    const Eigen::MatrixXf blank =
        Eigen::MatrixXf::Zero(samples.steps(0, graph.steps), std::ssize(neurons));
    records.push_back({std::vector(graph.layers[records.size()].signals.size(), blank), blank});
  }
  const auto enter = [&](int layer, int step, std::span<const NeuronState> states) {
    const Population& population = graph.layers[layer];
    auto& [signals, spikes] = records[layer];
    for (int column = 0; NeuronState state : states) {
      if (const std::optional<double> level_mV = population.spike_level_mV) {
        state.spikes =
            step > 0 && state.membrane() > *level_mV && signals[0](step - 1, column) <= *level_mV;
      }
      if (state.spikes) state.values[0] = population.reset_mV.value_or(state.membrane());
      for (int index = 0; Eigen::MatrixXf& signal : signals)
        signal(step, column) = static_cast<float>(state.values[index++]);
      spikes(step, column++) = state.spikes ? 1 : 0;
    }
  };
  samples.keep_first(1);
  if (Backend::at(level).run(run, samples, {watched, enter}).classes.empty()) records.clear();
  return records;
}

}  // namespace neuristor
