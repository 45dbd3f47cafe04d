#include "model/backend/fixed/mif_neurons.h"

#include <vector>

#include "model/golden/golden_neuron.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// Each word length is at one end of its range or anywhere between, with equal chances.
WordLengths random_formats(Random& random) {
  const auto bits = [&](int lowest, int highest) {
    const std::array choices{lowest, highest, random.integer(lowest, highest)};
    return choices[random.integer(0, 2)];
  };
  WordLengths formats{bits(7, 12), bits(2, 8),  bits(10, 24), bits(6, 16),
                      bits(4, 16), bits(4, 14), bits(4, 18),  bits(12, 20)};
  formats.current_frac_bits += std::min(0, formats.outflow_shift());
  return formats;
}

// Of any magnitude up to the word's.
Word natural(Random& random, int bits) {
  return low_bits(static_cast<Word>(random.bits() >> 1),
                  std::min(bits, random.integer(0, 2 * bits)));
}
Word integer(Random& random, int bits) { return natural(random, bits - 1) ^ -random.integer(0, 1); }

// Whatever the registers can hold, sensible or not.
NeuronConstants random_constants(const WordLengths& formats, Random& random) {
  const auto coefficient = [&] { return natural(random, formats.coefficient_bits); };
  const auto threshold = [&] { return integer(random, formats.z_frac_bits() + 4); };
  const auto voltage = [&] { return integer(random, formats.v_bits()); };
  const auto fraction = [&] { return natural(random, formats.x_frac_bits); };
  return {coefficient(),
          coefficient(),
          coefficient(),
          coefficient(),
          {threshold(), threshold()},
          {threshold(), threshold()},
          {voltage(), voltage()},
          natural(random, formats.c_bits()),
          fraction(),
          random.integer(0, 1),
          {.x = {fraction(), fraction()}, .v = voltage()}};
}

using Counts = std::array<std::int64_t, 6>;

void compare_with_golden(std::uint64_t seed, Counts& all_saturations) {
  Random random = test_random(seed);
  const WordLengths formats = random_formats(random);
  const NeuronConstants constants = random_constants(formats, random);
  const bool direct = seed % 3 == 0;
  const int neurons = random.integer(1, 19);
  const NeuronTables tables(formats, constants);
  FixedMifNeurons layer(formats, constants, tables, neurons, !direct, {});
  const GoldenMif golden(formats, constants);
  std::vector<FixedState> states(neurons, constants.rest);
  SignalRanges ranges;
  Counts expected{};
  for (int step = 0; step < 60; ++step) {
    WordRow inputs(neurons);
    for (int neuron = 0; neuron < neurons; ++neuron) {
      const Word input = integer(random, formats.current_bits() + 1);
      inputs.data()[neuron] = static_cast<double>(input);
      const NeuronUpdate result = golden.step(states[neuron], input, direct);
      states[neuron] = result.state;
      for (std::size_t bit = 0; bit < expected.size(); ++bit) {
        expected[bit] += (result.clamped >> bit) & 1;
      }
    }
    layer.step(inputs, ranges, ranges);
    for (int neuron = 0; neuron < neurons; ++neuron) {
      ASSERT_EQ(layer.state(neuron), states[neuron]) << "seed " << seed << ", step " << step;
    }
  }
  for (std::size_t signal = 0; signal < expected.size(); ++signal) {
    EXPECT_EQ(ranges.of_signal[signal].saturations, expected[signal]) << "seed " << seed;
    all_saturations[signal] += expected[signal];
  }
}

TEST(FixedMifNeurons, gives_the_bits_of_integer_arithmetic_for_any_formats_and_registers) {
  on_each_instruction_set([] {
    Counts saturations{};
    for (std::uint64_t seed = 0; seed < 150; ++seed) compare_with_golden(seed, saturations);
    EXPECT_THAT(saturations, testing::Each(testing::Gt(0))) << "every clamp must be exercised";
  });
}

}  // namespace
}  // namespace neuristor
