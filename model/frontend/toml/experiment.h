// Everything that decides a result.
#pragma once

#include <cstdint>
#include <vector>

#include <string>
#include "model/backend/lanes/network_config.h"
#include "model/backend/nodes/graph_settings.h"
#include "model/backend/spiking/spiking_settings.h"
#include "model/backend/threshold/threshold_config.h"
#include "model/crossbar/converter.h"
#include "model/crossbar/tile_settings.h"
#include "model/events/event_settings.h"
#include "model/ir/core_program.h"
#include "model/ir/neuron_words.h"
#include "model/ir/word_lengths.h"
#include "model/learning/gradient/train_settings.h"
#include "model/learning/learn_settings.h"

namespace neuristor {

struct VerifySettings {
  int samples = 20;
  double stall_fraction = 0.1;
  int wave_cycles = 5000;
};

struct CoreSettings {
  int lanes = 1;
  double clock_MHz = 100;
  bool fitted = true;
  bool skip_rows = false;
  bool programmer = false;
  double early_margin = 0;  // In the outputs' unit, summed over the steps. 0 is off.
};

enum class CostAssumptions : std::uint8_t { kMeasured, kPaper };
enum class CostInput : std::uint8_t { kData, kRandom, kSilent, kFull };

struct CostSettings {
  CostAssumptions assumptions = CostAssumptions::kMeasured;
  CostInput input = CostInput::kData;
  int samples = 16;
  int gate_cycles = 130'000;  // 0 leaves the digital design out.
  std::string technology{};   // If empty, the project's own.
  std::string liberty{};      // If empty, the technology's.
};

enum class DataKind : std::uint8_t { kImages, kEvents, kShapes, kStimuli, kSequences };

struct Experiment {
  std::int64_t seed = 1;
  DataSettings data;
  DataKind data_kind = DataKind::kImages;  // circuit.has_frames follows it.
  EventSettings events;
  NetworkConfig circuit;  // Threshold neurons take only its layers and its steps.
  NeuronKind neuron_kind = NeuronKind::kMif;
  ThresholdSettings threshold;
  SpikingSettings spiking;
  GraphSettings graph;  // A graph takes the circuit's steps, and its layers are {inputs, outputs}.
  TrainSettings train;
  LearnSettings learn;
  TileSettings tiles;
  ConverterSettings converters;
  WordLengths fixed;
  CoreSettings core;
  VerifySettings verify;
  CostSettings cost;

  // Only front ends may ask these five. Everything else works from the NetworkGraph.
  [[nodiscard]] bool has_threshold_neurons() const { return neuron_kind == NeuronKind::kThreshold; }
  // A network of any wiring that learns by a registered rule.
  [[nodiscard]] bool is_spiking() const { return learn.rule != kErrorTriggered; }
  [[nodiscard]] bool is_graph() const { return graph.is_imported; }
  [[nodiscard]] bool is_sequence_network() const {
    return circuit.is_sequence_network() && !is_graph();
  }
  [[nodiscard]] bool has_mif_neurons() const {
    return !has_threshold_neurons() && !is_graph() && circuit.model_of(0) == "mif" &&
           circuit.neuron_model == "mif";
  }

  [[nodiscard]] bool has_labels() const {
    return data.input.empty() && !(is_graph() && data.path.empty() && data.name.empty());
  }
  [[nodiscard]] bool has_input() const { return has_labels() || !data.input.empty(); }

  [[nodiscard]] bool learns() const { return learn.epochs > 0; }
  [[nodiscard]] bool learns_on_tiles() const { return learns() && learn.level != Level::kFloat; }
  [[nodiscard]] bool has_whole_pulses() const { return learns() && learn.has_whole_pulses(); }
  [[nodiscard]] CoreWords core_words() const { return {fixed, converters, tiles.size.rows}; }
  [[nodiscard]] ThresholdConfig threshold_circuit() const {
    return {threshold, circuit.layers, circuit.steps, events.bin_ms};
  }
  [[nodiscard]] std::vector<LayerShape> layer_shapes() const {
    return has_threshold_neurons() ? threshold_circuit().layers : circuit.layer_shapes();
  }
};

// Throws an Error if settings that are each in range do not go together.
void check_experiment(const Experiment& experiment);

}  // namespace neuristor
