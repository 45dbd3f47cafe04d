#include "model/frontend/toml/key_readers.h"

#include <algorithm>
#include <array>

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_needs.h"

namespace neuristor {
namespace {

using namespace reader;

struct KeyReaders {
  std::vector<std::string_view> starts;  // Of keys, in lower case.
  Readers readers;
  const char* need;  // What a command must do to be one of them.
};

constexpr const char* kNeedsNetwork = "a command that runs a network";
constexpr const char* kNeedsTiles = "a network on tiles, at the crossbar level or above";
constexpr const char* kNeedsCore = "the fixed or the rtl level";

// The first entry that matches a key decides.
const KeyReaders& readers_of(std::string_view key) {
  static const std::vector<KeyReaders> kTable{
      {{"seed"},
       kLearning | kTiles | kLockstep | kRegression | kCost,
       "work with a random part, such as training or the crossbar level"},
      {{"data.", "events.", "audio."}, kData, "a command that reads a data set"},
      {{"train.", "learn.", "probes."}, kLearning, "a command that trains or learns"},
      {{"wires.", "tiles.rows", "tiles.columns", "device.iv_v"}, kWires, kNeedsTiles},
      {{"neuron.variation"}, kAnalogNeurons, "the crossbar level, which is the analog chip"},
      {{"device.programming_spread", "device.read_noise", "device.device_variation",
        "device.cycle_variation", "device.stuck_", "device.drift_", "device.age_s",
        "device.endurance_", "device.range_variation", "device.relaxation", "device.table_noise",
        "programming.", "tiles.read_mv", "tiles.mapping", "tiles.chip", "weights.on_tiles",
        "weights.array_", "threshold.weight_range", "graph.input_range"},
       kTiles,
       kNeedsTiles},
      {{"device.", "tiles."}, kDevice, kNeedsTiles},
      {{"converters.", "fixed.", "threshold.block_range", "core.early_margin"}, kCore, kNeedsCore},
      {{"core.lanes", "core.fitted", "core.skip_rows", "core.programmer"},
       kLockstep | kSynthesis,
       "the RTL of a network"},
      {{"core."}, kSynthesis, "cost or synth"},
      {{"verify.wave_cycles"}, kLockstep | kRegression, "the rtl level"},
      {{"verify."}, kLockstep, "the rtl level of a network"},
      {{"cost.liberty", "cost.technology"},
       kSynthesis | kLockstep | kRegression,
       "cost, synth or --gates"},
      {{"cost."}, kCost, "cost, run or report"},
      {{""}, kNeurons, kNeedsNetwork}};
  return *std::ranges::find_if(kTable, [&](const KeyReaders& entry) {
    return std::ranges::any_of(entry.starts, [&](auto start) { return key.starts_with(start); });
  });
}

// Some networks read a key below its usual level.
Readers other_readers(std::string_view key, const Experiment& experiment) {
  if (key == "seed") return experiment.is_spiking() ? kNeurons : 0;
  if (experiment.is_sequence_network() && experiment.train.awareness.converters) {
    return is_one_of(key, {"tiles.rows", "converters.dac_bits", "converters.adc_bits",
                           "converters.dac_range", "converters.adc_range",
                           "fixed.current_frac_bits", "fixed.coefficient_bits"})
               ? kLearning
               : 0;
  }
  // At every level, whole pulses have the nominal cell's step, and their cost needs the RAMs'
  // shape.
  if (experiment.has_whole_pulses() &&
      (is_one_of(key, {"core.lanes", "tiles.mapping", "threshold.weight_range"}) ||
       readers_of(key).readers == kDevice))
    return kLearning;
  if (key == "cost.technology") return experiment.learns_on_tiles() ? kLearning : 0;
  if (!experiment.has_threshold_neurons()) {
    const bool is_word = key.starts_with("fixed.") || key.starts_with("converters.dac_");
    return is_word && experiment.learns() && !experiment.is_spiking() ? kLearning : 0;
  }
  // Their membranes are in the core's unit at every level, and their rule counts DAC codes.
  if (key.starts_with("fixed.v_")) return kNeurons;
  return key.starts_with("fixed.") || key.starts_with("converters.dac_") ? kLearning : 0;
}

}  // namespace

Readers readers_at(Level level) {
  constexpr std::array<Readers, 4> kAdded{kData | kNeurons, kDevice | kWires | kTiles, kCore,
                                          kLockstep};
  Readers readers = 0;
  for (int index = 0; index <= static_cast<int>(level); ++index) readers |= kAdded[index];
  return level == Level::kCrossbar ? readers | kAnalogNeurons : readers;
}

Readers readers_to_make(const Experiment& experiment, Level level) {
  if (experiment.is_spiking()) return kLearning | readers_at(level);
  const bool has_lockstep = experiment.learn.lockstep_samples > 0;
  const Level learnt_at = has_lockstep ? Level::kRtl : experiment.learn.level;
  return kLearning | readers_at(experiment.learns() ? std::max(level, learnt_at) : level) |
         (experiment.train.awareness.uses_tiles() ? kDevice | kTiles : 0) |
         (experiment.train.awareness.devices ? kAnalogNeurons : 0);
}

Readers readers_of_run(const Experiment& experiment) {
  if (experiment.is_spiking()) return readers_to_make(experiment, experiment.learn.level);
  return readers_to_make(experiment, Level::kRtl) | kSynthesis | kCost | kAnalogNeurons;
}

std::string unmet_need(const std::string& key, Readers readers, const Experiment* experiment) {
  if (experiment != nullptr) {
    if (std::string need = unmet_setting(key, *experiment); !need.empty()) return need;
    if ((readers & other_readers(key, *experiment)) != 0) return "";
  }
  const KeyReaders& entry = readers_of(is_device_parameter(key) ? "device." : key.c_str());
  return (readers & entry.readers) != 0 ? "" : entry.need;
}

void warn_of_unread(const std::vector<std::string>& settings, Readers readers,
                    const Experiment* experiment) {
  for (const std::string& setting : settings) {
    const std::string need = unmet_need(key_of(setting), readers, experiment);
    if (need.empty()) continue;
    warn("{} was not used: it needs {}", trim(setting.substr(0, setting.find('='))), need);
  }
}

}  // namespace neuristor
