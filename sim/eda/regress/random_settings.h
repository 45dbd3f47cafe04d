// Random values for the core's registers, within what docs/hardware/registers.md allows.
#pragma once

#include <cstdint>
#include <vector>

#include "model/golden/register_file.h"
#include "sim/eda/regress/random_words.h"

namespace neuristor {

// What a case aims at. Other cases reach these only by chance.
enum class Corner : std::uint8_t {
  kFull,     // The last row, the last address and the last class.
  kRaces,    // Writes in the very cycle in which the core changes the same register.
  kLongRun,  // A small network for many steps.
  kNone
};

// The layers' sizes and places, and the number of inputs and of classes.
void draw_shape(Registers& values, const CoreVariant& variant, Corner corner, RandomWords& random);

// What may change from one sample to the next: the steps, the watched layer, and what is learnt.
void draw_schedule(Registers& values, const CoreVariant& variant, RandomWords& random);

// Gives it a last step that needs one of the high bits.
void lengthen_schedule(Registers& values, const CoreVariant& variant, RandomWords& random);

// The constants of the neurons, the scales and the rule. Any value of these is allowed.
void draw_constants(Registers& values, const CoreVariant& variant, RandomWords& random);

// J and H for each layer, or nothing for a core without a learner.
[[nodiscard]] std::vector<FeedbackTables> draw_tables(const Registers& values,
                                                      const CoreVariant& variant,
                                                      RandomWords& random);

[[nodiscard]] LeakyConstants draw_leaky(const WordLengths& formats, RandomWords& random);

}  // namespace neuristor
