// Random values for the core's registers, within what docs/registers.md allows.
#pragma once

#include <vector>

#include "model/golden/register_file.h"
#include "sim/eda/regress/random_words.h"

namespace neuristor {

// The layers' sizes and places, and the number of inputs and of classes.
void draw_shape(Registers& values, const CoreVariant& variant, RandomWords& random);

// What may change from one sample to the next: the steps, the watched layer, and what is learnt.
void draw_schedule(Registers& values, const CoreVariant& variant, RandomWords& random);

// The constants of the neurons, the scales and the rule. Any value of these is allowed.
void draw_constants(Registers& values, const CoreVariant& variant, RandomWords& random);

// J and H for each layer, or nothing for a core without a learner.
[[nodiscard]] std::vector<FeedbackTables> draw_tables(const Registers& values,
                                                      const CoreVariant& variant,
                                                      RandomWords& random);

[[nodiscard]] LeakyConstants draw_leaky(const WordLengths& formats, RandomWords& random);

}  // namespace neuristor
