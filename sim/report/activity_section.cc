#include "sim/report/activity_section.h"

#include <numeric>

#include "model/base/parallel.h"
#include "sim/flow/eval/backend.h"
#include "sim/report/packed_array.h"
#include "sim/report/recorder.h"

namespace neuristor {
namespace {

// These keep the section under 2 MB.
constexpr int kMostRecordedLayers = 8;
constexpr int kMostTracedNeurons = 8;
constexpr int kMostTracePoints = 1000;
constexpr std::size_t kMostRasterSpikes = 5000;

// Those that move the most, as ascending columns.
std::vector<int> liveliest(const Eigen::MatrixXf& membrane) {
  const Eigen::VectorXf highest = membrane.colwise().maxCoeff() - membrane.row(0);
  std::vector<int> columns(highest.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::ranges::sort(columns, {}, [&](int column) { return std::pair(-highest[column], column); });
  columns.resize(std::min<std::size_t>(columns.size(), kMostTracedNeurons));
  std::ranges::sort(columns);
  return columns;
}

Json raster_of(const Eigen::MatrixXf& spikes, const std::vector<int>& neurons) {
  std::vector<std::array<int, 2>> points;
  int step = 0;
  for (; step < spikes.rows() && points.size() < kMostRasterSpikes; ++step) {
    for (int column = 0; column < spikes.cols(); ++column) {
      if (spikes(step, column) > 0) points.push_back({step, neurons[column]});
    }
  }
  return {{"spikes", points}, {"steps", step}};
}

Json errors_of(const Population& population, const LayerRecord& fixed, const LayerRecord& analog) {
  std::map<std::string, double> errors;
  for (std::size_t index = 0; index < fixed.signals.size(); ++index) {
    const Eigen::MatrixXf& values = fixed.signals[index];
    errors[population.signals[index]] =
        (values - analog.signals[index]).norm() / std::sqrt(values.size());
  }
  return errors;
}

}  // namespace

Json activity_section(TrainedRun& run, const Dataset& samples, bool with_rtl) {
  const NetworkGraph& graph = run.graph();
  const int steps = samples.steps(0, graph.steps);
  const int stride = parts_of(steps, kMostTracePoints);
  const auto drawn_steps = Eigen::seq(0, steps - 1, stride);
  const WatchedNeurons watched =
      spread_over(graph, kMostRecordedLayers, std::clamp(200'000 / steps, 1, 128));
  std::map<Level, std::vector<LayerRecord>> records;
  for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed}) {
    if (runs_at(level, graph)) records[level] = record(run, level, samples, watched);
  }

  Json layers = Json::array();
  WatchedNeurons traced(watched.size());
  for (std::size_t index = 0; index < watched.size(); ++index) {
    const std::vector<int> columns = liveliest(records[Level::kFloat][index].signals[0]);
    for (const int column : columns) traced[index].push_back(watched[index][column]);
    const Population& population = graph.layers[index];
    Json layer{{"name", population.title},
               {"size", population.size},
               {"watched", watched[index].size()},
               {"traced", traced[index]}};
    for (const auto& [level, own] : records) {
      layer["traces"][name_of(level)] = packed(own[index].signals[0](drawn_steps, columns), 2);
    }
    for (const Level level : {Level::kFloat, records.rbegin()->first}) {
      layer["rasters"][name_of(level)] = raster_of(records[level][index].spikes, watched[index]);
    }
    if (records.contains(Level::kFixed)) {
      layer["rms_errors"] =
          errors_of(population, records[Level::kFixed][index], records[Level::kCrossbar][index]);
    }
    layers.push_back(layer);
  }
  if (with_rtl) {
    for (std::size_t index = 0;
         const LayerRecord& own : record(run, Level::kRtl, samples, traced)) {
      layers[index++]["traces"]["rtl"] =
          packed(own.signals[0](drawn_steps, Eigen::indexing::all), 2);
    }
  }
  std::string spike_rule;
  if (!graph.layers.empty() && graph.layers.back().spike_level_mV) {
    spike_rule = fmt::format("A MIF neuron is marked where it rises through {:g} mV.",
                             *graph.layers.back().spike_level_mV);
  }
  return {{"step_ms", graph.step_us / 1e3},
          {"steps", steps},
          {"stride", stride},
          {"membrane_label", graph.membrane_label},
          {"spike_rule", spike_rule},
          {"has_more_layers", graph.layers.size() > watched.size()},
          {"layers", layers}};
}

}  // namespace neuristor
