#include "model/frontend/nir/graph_experiment.h"

#include <algorithm>
#include <array>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/frontend/nir/nir_metadata.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/store/record_tensors.h"

namespace neuristor {
namespace {

// These say how samples become a graph's inputs. None names a file, which a graph must not choose.
bool travels_with_graph(std::string_view key) {
  constexpr std::array kKeys{"data.classes",       "data.ignored_columns",    "data.input_columns",
                             "data.picture_shape", "data.label_column",       "data.offset",
                             "data.scale",         "data.test_fraction",      "data.test_range",
                             "events.bin_ms",      "events.full_count",       "events.pool",
                             "graph.clips_counts", "graph.input_every_steps", "graph.input_range",
                             "simulation.steps"};
  const bool is_of_sequences = key.starts_with("audio.") || key == "data.kind" ||
                               key == "data.unlabelled_steps" || key == "simulation.streaming";
  return is_of_sequences || std::ranges::count(kKeys, key) > 0;
}

Experiment plain_graph_experiment() {
  Experiment experiment;
  experiment.data.name = "";
  experiment.data.scale = {1};
  experiment.circuit.steps = 100;
  experiment.fixed = kWidestWords;
  experiment.graph.is_imported = true;
  return experiment;
}

constexpr const char* kRecordNote = "data";

// With this, an import knows the training samples too, and never reports them as a test.
Hdf5Datasets record_to_datasets(DataRecord record) {
  record.path = "";
  TensorFile tensors = record_to_tensors(record);
  Hdf5Datasets datasets{{kRecordNote, Hdf5Dataset::of_text(tensors.note(kRecordNote))}};
  for (auto& [name, values] : tensors.arrays) {
    if (!values.empty()) datasets[name] = {{static_cast<int>(values.size())}, std::move(values)};
  }
  return datasets;
}

// A graph from another tool has none, so every sample is a test.
DataRecord record_from_datasets(const Hdf5Datasets& datasets, const std::string& file) {
  if (datasets.empty()) return {};
  TensorFile tensors;
  tensors.path = file;
  for (const auto& [name, dataset] : datasets) {
    if (!dataset.texts.empty()) tensors.metadata[name] = dataset.texts[0];
    tensors.arrays[name] = dataset.numbers;
  }
  DataRecord record = record_from_tensors(std::move(tensors));
  record.path = "";
  return record;
}

}  // namespace

Experiment graph_experiment(const ImportedGraph& imported, const std::string& file) {
  const NodeGraph& graph = imported.graph;
  if (std::max(graph.inputs(), graph.outputs()) > kMostLayerSize) {
    throw Error("{}: has {} inputs and {} outputs; the limit of each is {}", file, graph.inputs(),
                graph.outputs(), kMostLayerSize);
  }
  Experiment experiment = plain_graph_experiment();
  experiment.circuit.layers = {graph.inputs(), graph.outputs()};
  experiment.graph.dt_s = graph.stated_dt_s.value_or(graph.has_time() ? experiment.graph.dt_s : 1);
  for (const auto& [key, value] : stated_settings(imported.completed)) {
    if (!travels_with_graph(key)) {
      warn("{}: its metadata sets {}, which is ignored; give it with --set", file, key);
      continue;
    }
    try {
      apply_override(experiment, fmt::format("{}={}", key, value));
    } catch (const Error& fault) {
      throw Error("{}: in its metadata, {}", file, fault.what());
    }
  }
  experiment.data.record = std::make_shared<const DataRecord>(
      record_from_datasets(stated_samples(imported.completed), file));
  return experiment;
}

void state_experiment(Hdf5Tree& tree, const Experiment& experiment) {
  StatedSettings settings;
  for (const Entry& change : changes_from(plain_graph_experiment(), experiment)) {
    if (change.key == "data.kind" && !experiment.data.are_sequences)
      continue;  // The files show it.
    if (travels_with_graph(change.key)) settings[change.key] = change.value;
  }
  state_step(tree, experiment.graph.dt_s);
  state_settings(tree, settings);
  if (const DataRecord* record = experiment.data.record.get();
      record != nullptr && record->has_rows()) {
    state_samples(tree, record_to_datasets(*record));
  }
}

}  // namespace neuristor
