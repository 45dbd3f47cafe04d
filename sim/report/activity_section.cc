#include "sim/report/activity_section.h"

#include <numeric>

#include "model/base/parallel.h"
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

Json errors_of(const LayerRecord& fixed, const LayerRecord& analog) {
  Json errors = Json::object();
  for (const auto& [name, values] : fixed.signals) {
    errors[name] = (values - analog.signals.at(name)).norm() / std::sqrt(values.size());
  }
  return errors;
}

}  // namespace

Json activity_section(TrainedRun& run, const Dataset& samples, bool with_rtl) {
  const int steps = run.experiment().circuit.steps;
  const int stride = parts_of(steps, kMostTracePoints);
  const auto drawn_steps = Eigen::seq(0, steps - 1, stride);
  Recorder recorder(run, samples);
  const std::vector<WatchedLayer> watched =
      recorder.layers(kMostRecordedLayers, std::clamp(200'000 / steps, 1, 128));
  std::map<Level, std::vector<LayerRecord>> records;
  for (const Level level : {Level::kFloat, Level::kCrossbar, Level::kFixed}) {
    if (level != Level::kFixed || run.has_fixed_level())
      records[level] = recorder.record(level, watched);
  }

  Json layers = Json::array();
  std::vector<WatchedLayer> traced = watched;
  for (std::size_t index = 0; index < watched.size(); ++index) {
    const std::vector<int> columns = liveliest(records[Level::kFloat][index].membrane);
    traced[index].neurons.clear();
    for (const int column : columns)
      traced[index].neurons.push_back(watched[index].neurons[column]);
    Json layer{{"name", watched[index].name},
               {"size", watched[index].size},
               {"watched", watched[index].neurons.size()},
               {"traced", traced[index].neurons}};
    for (const auto& [level, record] : records) {
      layer["traces"][name_of(level)] = packed(record[index].membrane(drawn_steps, columns), 2);
    }
    for (const Level level : {Level::kFloat, records.rbegin()->first}) {
      layer["rasters"][name_of(level)] =
          raster_of(records[level][index].spikes, watched[index].neurons);
    }
    if (run.has_fixed_level()) {
      layer["rms_errors"] =
          errors_of(records[Level::kFixed][index], records[Level::kCrossbar][index]);
    }
    layers.push_back(layer);
  }
  if (with_rtl) {
    for (std::size_t index = 0; const LayerRecord& record : recorder.record(Level::kRtl, traced)) {
      layers[index++]["traces"]["rtl"] = packed(record.membrane(drawn_steps, Eigen::all), 2);
    }
  }
  return {{"step_ms", run.step_us() / 1e3},
          {"steps", steps},
          {"stride", stride},
          {"membrane_label", recorder.membrane_label()},
          {"spike_rule", recorder.spike_rule()},
          {"has_more_layers", recorder.layers(kMostRecordedLayers + 1, 1).size() > watched.size()},
          {"layers", layers}};
}

}  // namespace neuristor
