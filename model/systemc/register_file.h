// The core's registers: their addresses and their widths.
#pragma once

#include <algorithm>
#include <vector>

#include "neuristor/fixed/neuron_words.h"
#include "neuristor/fixed/rule_words.h"
#include "neuristor/systemc/core_variant.h"

namespace neuristor {

struct LayerRegisters {
  Word last_neuron = 0;
  Word first_address = 0;
  Word last_block = 0;
  Scale input_scale;
  Scale dac_scale;
};

struct LearningCounters {
  Word up_events = 0;
  Word down_events = 0;
  Word pulses = 0;
  Word queue_full_cycles = 0;
};

// Counters stop at their maximum.
inline constexpr Word kFullCounter = power_of_2(32) - 1;
inline void count_up(Word& counter) { counter = std::min(counter + 1, kFullCounter); }

struct Registers {
  Word enable = 0;
  Word busy = 0;
  Word saturations = 0;
  Word dac_clips = 0;
  Word last_layer = 0;
  Word last_step = 0;
  Word last_phase = 0;
  Word last_input = 0;
  Word frames = 0;
  NeuronConstants neuron;
  ThresholdConstants threshold;
  std::vector<LayerRegisters> layers;
  RuleRegisters rule;
  LearningCounters counters;
};

struct RegisterWrite {
  Word address = 0;
  Word data = 0;
};

// The registers as the bus sees them.
class RegisterFile {
 public:
  explicit RegisterFile(const CoreVariant& variant);
  RegisterFile(const RegisterFile&) = delete;
  RegisterFile& operator=(const RegisterFile&) = delete;

  [[nodiscard]] Registers& values() { return values_; }
  [[nodiscard]] const Registers& values() const { return values_; }

  void reset();
  void write(RegisterWrite write);
  [[nodiscard]] Word read(Word address) const;

  // The addresses that have a register.
  [[nodiscard]] std::vector<Word> addresses() const;

 private:
  enum class Kind : std::uint8_t { kUnsigned, kSigned, kReadOnly };
  struct Field {
    Word* value = nullptr;
    int bits = 0;
    Kind kind = Kind::kReadOnly;
  };

  void add(int address, Word& value, int bits, Kind kind = Kind::kUnsigned);
  void add_neuron(const Formats& formats);
  void add_threshold(const Formats& formats);
  void add_rule(const CoreVariant& variant);

  Registers values_;
  std::vector<Field> fields_;  // By address.
};

}  // namespace neuristor
