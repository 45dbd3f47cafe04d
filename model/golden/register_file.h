// The core's registers, as docs/hardware/registers.md gives them. Only their addresses come from
// the description that the RTL's are made from.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "model/golden/core_ports.h"
#include "model/golden/core_variant.h"
#include "model/ir/neuron_words.h"
#include "model/ir/rule_words.h"

namespace neuristor {

struct LayerRegisters {
  Word last_neuron = 0;
  Word first_address = 0;
  Word last_block = 0;
  Scale input_scale;
  Scale dac_scale;
};

struct WindowRegisters {
  Word last_channel = 0;
  Word last_x = 0;
  Word plane = 0;
  Word map_base = 0;
  Word pool_shift = 0;
  Word pool_max = 0;
  Word last_tap = 0;
  Word padding = 0;
  Word step = 0;
  Word last_corner = 0;

  // The positions on one axis.
  [[nodiscard]] Word side() const { return step == 0 ? 1 : (last_corner / step) + 1; }
};

struct ProjectionRegisters {
  Word population = 0;
  Word delay = 0;
  Word last_channel = 0;
  Word plane = 0;
  Word last_x = 0;
  Word last_y = 0;
  Word kernel_last_x = 0;
  Word kernel_last_y = 0;
  Word stride_x = 0;
  Word stride_y = 0;
  Word padding_x = 0;
  Word padding_y = 0;
  Word ends_layer = 0;
};

struct PopulationRegisters {
  Word last_column = 0;
  Word last_x = 0;
  Word last_y = 0;
  Word pool = 0;
  Word plane = 0;
  Word base = 0;
  Word depth_shift = 0;
  Word first_projection = 0;

  [[nodiscard]] Word pool_side() const {
    return power_of_2(static_cast<int>(low_bits(pool, spec::kPoolShiftBits)));
  }
  [[nodiscard]] Word positions() const { return (last_x + 1) * (last_y + 1); }
};

struct LearningCounters {
  Word up_events = 0;
  Word down_events = 0;
  Word pulses = 0;
  Word queue_full_cycles = 0;
};

struct CellRegisters {
  Word address = 0;
  Word last_set_cycle = 0;
  Word last_reset_cycle = 0;
  Word most_pulses = 0;
  Word pulses = 0;
  Word failed_cells = 0;
  Word failed_address = 0;
};

[[nodiscard]] constexpr Word flag(bool value) { return value ? 1 : 0; }

// Counters go on counting here, and stop at their maximum when they are read.
struct Status {
  Word busy = 0;
  Word saturations = 0;
  Word dac_clips = 0;
  Word samples = 0;
  Word busy_cycles = 0;
  Word input_events = 0;
  Word output_spikes = 0;
  Word interrupt_enable = 0;
  Word interrupts = 0;
  Word class_index = 0;
  Word score_low = 0;
  Word score_high = 0;
  Word listening = 0;
};

struct Registers {
  Word enable = 0;
  Status status;
  Word last_layer = 0;
  Word last_step = 0;
  Word last_phase = 0;
  Word last_input = 0;
  Word frames = 0;
  Word spike_enable = 0;
  Word spike_layer = 0;
  Word skip_rows = 0;
  Word early_margin = 0;
  Word early_mask = 0;
  Word keep_state = 0;
  Word always_reads = 0;
  Word spike_level = 0;
  NeuronConstants neuron;
  ThresholdConstants threshold;
  LeakyConstants leaky;  // For the next neuron that is loaded.
  std::vector<LayerRegisters> layers;
  std::vector<WindowRegisters> windows;          // Empty without the window unit.
  ProjectionRegisters projection;                // The next that is loaded.
  std::vector<PopulationRegisters> populations;  // Empty without the router.
  RuleRegisters rule;
  Word pulse_cycles = 0;
  LearningCounters counters;
  CellRegisters cell;
};

struct RegisterWrite {
  Word address = 0;
  Word data = 0;
  Word strobes = kWholeWord;
};

// Such as "Samples", or "LastNeuron of layer 1", or else the address.
[[nodiscard]] std::string register_name(Word address);

// The registers as the bus sees them.
class RegisterFile {
 public:
  explicit RegisterFile(const CoreVariant& variant);
  RegisterFile(const RegisterFile&) = delete;
  RegisterFile& operator=(const RegisterFile&) = delete;

  [[nodiscard]] Registers& values() { return values_; }
  [[nodiscard]] const Registers& values() const { return values_; }

  void reset();
  [[nodiscard]] bool accepts(const RegisterWrite& write) const;
  // It must be one that is accepted.
  void write(const RegisterWrite& write);
  [[nodiscard]] std::optional<Word> read(Word address) const;

  // The addresses that have a register.
  [[nodiscard]] std::vector<Word> addresses() const;
  // The writes that give a core, after reset, these values. The last one enables it.
  [[nodiscard]] std::vector<RegisterWrite> as_writes() const;

 private:
  enum class Kind : std::uint8_t {
    kSetting,
    kSigned,
    kControl,
    kCounter,
    kFlags,
    kPort,
    kInput,
    kCommand,
    kReadOnly,
    kConstant
  };
  struct Field {
    Word* value = nullptr;
    int bits = 0;
    Kind kind = Kind::kReadOnly;
  };

  void add(int address, Word& value, int bits, Kind kind = Kind::kSetting);
  void add_status(const CoreVariant& variant);
  void add_identity(const CoreVariant& variant);
  void add_mif(const WordLengths& formats);
  void add_threshold(const WordLengths& formats);
  void add_leaky(const WordLengths& formats);
  void add_windows(const CoreVariant& variant);
  void add_router(const CoreVariant& variant);
  void add_rule(const CoreVariant& variant);
  void add_programmer(const CoreVariant& variant);
  [[nodiscard]] const Field& field_at(Word address) const { return fields_[address / 4]; }

  Registers values_;
  Word write_only_ = 0;
  Word idle_learn_ = 0;  // Learn, in a core that it does nothing in.
  std::array<Word, 7> identity_{};
  std::vector<Field> fields_;  // By word.
};

}  // namespace neuristor
