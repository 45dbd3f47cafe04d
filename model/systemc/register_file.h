// The core's registers: their addresses, their widths, and the values that run a program.
#pragma once

#include <vector>

#include "neuristor/fixed/neuron_words.h"
#include "neuristor/fixed/program.h"
#include "neuristor/systemc/core_variant.h"

namespace neuristor {

struct LayerRegisters {
  Word last_neuron = 0;
  Word first_address = 0;
  Word last_block = 0;
  Scale input_scale;
  Scale dac_scale;
};

struct Registers {
  Word enable = 0;
  Word busy = 0;
  Word saturations = 0;
  Word dac_clips = 0;
  Word last_layer = 0;
  Word last_step = 0;
  Word last_phase = 0;
  Word last_input = 0;
  NeuronConstants neuron;
  std::vector<LayerRegisters> layers;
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

  Registers values_;
  std::vector<Field> fields_;  // By address.
};

// What a host writes after reset to run the program. The last write enables the core.
[[nodiscard]] std::vector<RegisterWrite> configuration_for(const Program& program);

}  // namespace neuristor
