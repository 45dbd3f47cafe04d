// The one description of a network. Front ends build it, and every level and command works from it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/ir/layer_shape.h"
#include "model/ir/observer.h"
#include "model/ir/weights.h"
#include "model/neuron/mif.h"

namespace neuristor {

class Kernel;
class Datapath;
class OnlineRule;

struct Population {
  std::string name;
  std::string model;
  int size = 0;
  int pool = 1;
  std::string title = name;  // For messages and plots.
  // The names of the values in its NeuronState, in their order. It has only these.
  std::vector<std::string> signals{"membrane"};
  // For neurons whose output is their membrane: a rise through this level is shown as a spike.
  std::optional<double> spike_level_mV{};
  // For a kernel that shows a membrane before its reset, and a core that shows it after.
  std::optional<double> reset_mV{};
  bool gives_spikes = false;  // Otherwise its output is its membrane.

  [[nodiscard]] double output_of(const NeuronState& state) const {
    if (gives_spikes) return state.spikes ? 1 : 0;
    return state.membrane();
  }
};

struct Projection {
  std::string source;
  std::string target;
  std::string kind;  // "dense", "convolution", "sparse" or "direct"
  std::int64_t weights = 0;
  std::optional<bool> is_plastic{};  // Under a local rule.
};

// The weights of a projection, as they go onto tiles.
struct TileMatrix {
  LayerShape shape;
  int positions = shape.positions();  // At which it is read in a step.
  // The input that gets tiles.read_mV. If empty, membrane voltages drive the rows as they are.
  std::optional<double> input_range = 1;
  double weight_range = 0;  // The conductances span this, or the largest weight.
  double block_range = 0;   // The sum that an ADC spans. For 0, the most that could reach it.
  float initial_scale = 1;  // Of its random first weights.
  bool is_centred = false;  // Its pairs start around the cell's symmetry point.
};

// An output that does not decide the class.
struct OtherOutput {
  std::string name;
  int layer = 0;
};

// Where the ranges of the converters come from.
enum class Ranges : std::uint8_t {
  kCalibrated,  // The peaks on training samples.
  kStated,      // The settings.
  kBounded,     // The peaks on any samples at hand or, without those, the most that could come.
};

// Each says why a step of the flow cannot take the network, and is empty if it can.
struct Obstacles {
  std::string learning{};  // Of any kind, here.
  std::string gradient{};
  std::string mapping{};
  std::string netlist{};
  std::string fixed{};
  std::string rtl{};
  std::string learning_in_core{};
};

// Throws the obstacle as an Error, if there is one.
void refuse_if(const std::string& obstacle);

// Neurons that exist as circuits, and so have an area and an energy of their own.
struct AnalogNeurons {
  MifSettings circuit;
  double synapse_tau_ms = 0;
};

struct NetworkGraph {
  Population input;
  std::vector<Population> layers{};    // Engines number their neurons' layers in this order.
  std::optional<Population> output{};  // If it is not the last layer.
  std::vector<Projection> projections{};
  std::vector<TileMatrix> matrices{};  // In the order of the weights.
  std::vector<LayerWiring> wiring{};   // Of each layer, if it has one matrix for each.
  std::vector<OtherOutput> other_outputs{};
  std::int64_t other_parameters = 0;  // Biases and learnt time constants.
  Ranges ranges = Ranges::kCalibrated;

  int steps = 0;
  double step_us = 0;  // The real time that one stands for.
  int inject_every_steps = 1;
  bool has_frames = true;          // Each injection brings new inputs.
  bool streams = false;            // Each step has a class.
  bool has_unequal_steps = false;  // Each sample has its own, which may be more than `steps`.

  std::shared_ptr<const Kernel> kernel{};      // The float and crossbar levels.
  std::shared_ptr<const Datapath> datapath{};  // The fixed and rtl levels.
  std::shared_ptr<const OnlineRule> rule{};    // Null unless it learns by error events.
  std::optional<AnalogNeurons> analog_neurons{};
  Obstacles obstacles{};

  std::string membrane_label = "v (mV)";
  std::string silence = "no output spiked";
  std::string silence_advice{};

  // Adds a population after the last, and the matrix that feeds it from there.
  void append(Population population, const TileMatrix& matrix);
  [[nodiscard]] Weights initial_weights(std::uint64_t seed) const;
};

}  // namespace neuristor
