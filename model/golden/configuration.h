// What a host sends to the core to run a program.
#pragma once

#include <span>
#include <vector>

#include "model/golden/register_file.h"
#include "model/ir/core_program.h"

namespace neuristor {

struct InputEvent {
  Word row = 0;
  Word value = 0;
  bool is_last = false;  // Of its frame.
};

// Where the core keeps a neuron, as its trace port shows it.
[[nodiscard]] Word address_of(const CoreProgram& program, const CoreVariant& variant, int layer,
                              int neuron);

// After reset. The last write enables the core.
[[nodiscard]] std::vector<RegisterWrite> configuration_for(const CoreProgram& program);

// Loads J and H for the layers that the registers describe. Classes that are not in use get 0, so
// that no simulator sees an unknown value.
[[nodiscard]] std::vector<RegisterWrite> table_writes(std::span<const FeedbackTables> tables,
                                                      const Registers& registers,
                                                      const CoreVariant& variant);

// Loads the neurons' own constants, from this address on.
[[nodiscard]] std::vector<RegisterWrite> leaky_writes(std::span<const LeakyConstants> neurons,
                                                      Word first_address,
                                                      const CoreVariant& variant);

// Before each sample that is learnt from: its label, and the widths that follow the learning rate.
[[nodiscard]] std::vector<RegisterWrite> training_step_writes(const RuleRegisters& rule);

// False if writing it again would undo some of what the core has learnt or was told to learn, would
// load a table with the wrong entry, or would end a stream.
[[nodiscard]] bool may_be_repeated(const RegisterWrite& write);

// An event for each code that is not 0, clipped to the DAC's bits. The codes are frame after frame.
[[nodiscard]] std::vector<InputEvent> events_for(const CoreProgram& program,
                                                 std::span<const Word> codes);

}  // namespace neuristor
