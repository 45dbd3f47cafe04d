#include "sim/eda/lockstep/lockstep.h"

#include <fmt/ranges.h>

#include "model/base/files.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/lockstep_examples.h"

namespace neuristor {
namespace {

// Calibrating on one image, with high gains, makes converters clip and words saturate.
void check_shape(const std::vector<int>& layers, int steps, std::uint64_t seed,
                 const WordLengths& formats = {}, const ConverterSettings& converters = {},
                 int lanes = 1) {
  SCOPED_TRACE(fmt::format("layers {}, {} steps, seed {}", fmt::join(layers, "-"), steps, seed));
  Random random = test_random(seed);
  Network network = example_network(layers, steps, seed);
  network.circuit.inject_every_steps = random.integer(1, 5);
  network.circuit.input_uA = std::array{5, 50, 3000}[seed % 3];
  network.circuit.coupling_mS = std::array{0.02, layers.size() == 3 ? 5 : 0.1}[seed % 2];
  network.circuit.step_us = std::array{10, 50, 300, 1000}[seed % 4];
  network.circuit.neuron.capacitance_pF = 10 * network.circuit.step_us;
  network.circuit.neuron.e_rest_mV = random.integer(-40, 10);
  if (seed % 5 == 0) {
    network.circuit.neuron.integrator = Integrator::kForwardEuler;
    network.circuit.neuron.capacitance_pF *= 120;
  }
  const Dataset images = example_images(6, layers[0], 1, seed);
  CoreProgram program =
      program_for(network, example_images(1, layers[0], 1, seed + 1), formats, converters);
  program.lanes = lanes;
  LockstepPlan plan = plan_for(program, images, std::array{0.05, 0.3, 0.8}[random.integer(0, 2)]);
  plan.seed = seed;
  expect_lockstep(program, plan);
}

void check_random_shapes(int count, const WordLengths& formats = {},
                         const ConverterSettings& converters = {}, int lanes = 1) {
  for (int seed = 0; seed < count; ++seed) {
    Random random = test_random(seed + 1000);
    std::vector<int> layers{random.integer(1, 300)};
    for (int hidden = random.integer(0, 3); hidden > 0; --hidden) {
      layers.push_back(random.integer(1, 1 << random.integer(0, 6)));
    }
    layers.push_back(random.integer(1, 16));
    check_shape(layers, random.integer(1, 1 << random.integer(0, 5)), seed, formats, converters,
                lanes);
  }
}

TEST(Lockstep, holds_for_random_shapes_constants_and_stalls) { check_random_shapes(120); }

TEST(Lockstep, holds_with_the_shortest_words_in_four_lanes) {
  check_random_shapes(30, {7, 2, 10, 6, 4, 4, 4, 12}, {.dac_bits = 4, .adc_bits = 2}, 4);
}

TEST(Lockstep, holds_with_the_longest_words) {
  check_random_shapes(15, {12, 8, 24, 16, 16, 14, 18, 20}, {.dac_bits = 16, .adc_bits = 16});
}

TEST(Lockstep, holds_for_convolutions_on_noisy_tiles) {
  TileSettings tiles;
  tiles.device.imperfections.read_noise = 0.05;
  for (const Network& network : convolved_examples(9)) {
    const Dataset images = example_images(4, network.circuit.inputs(0), 1);
    const CoreProgram program =
        quantise(graph_of(network.circuit), chip_for(network, tiles, images), {});
    expect_lockstep(program, plan_for(program, images));
  }
}

// The larger sizes need more than the default capacity.
TEST(Lockstep, holds_across_tile_edges) {
  for (const int size : {1, 127, 128, 129}) check_shape({size, size, 3}, 5, size);
  check_shape({1025, 257, 129, 128, 127, 257}, 5, 1);
}

TEST(Lockstep, holds_when_each_injection_brings_a_new_frame) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random = test_random(seed);
    const int inputs = random.integer(1, 150);
    Network network =
        example_network({inputs, random.integer(1, 40), 3}, random.integer(1, 12), seed);
    network.circuit.inject_every_steps = random.integer(1, 4);
    CoreProgram program = program_for(network, example_images(1, inputs, 1, seed));
    program.has_frames = network.circuit.has_frames = true;
    const Dataset frames = example_images(4, inputs * network.circuit.frames(), 1, seed);
    expect_lockstep(program, plan_for(program, frames));
  }
}

TEST(Lockstep, the_checked_in_configuration_is_the_default_variant) {
  const CoreProgram program = program_for(pulsed_neuron(1), white_pixel());
  EXPECT_THAT(read_file(bundled_rtl() / "pkg/neuristor_config.svh", 10'000),
              testing::EndsWith(variant_for(program).config_lines()));
}

class Timing : public testing::Test {
 protected:
  [[nodiscard]] static LockstepResult run(int steps, int processes = 1, int first_sample = 0) {
    Network network = example_network({20, 100, 10}, steps);
    network.circuit.inject_every_steps = 1000;
    const Dataset images = example_images(9, 20, 10);
    const CoreProgram program = program_for(network, images);
    LockstepPlan plan = plan_for(program, images);
    plan.processes = processes;
    plan.first_sample = first_sample;
    plan.samples -= first_sample;
    return run_lockstep(program, plan);
  }
};

TEST_F(Timing, a_further_step_costs_one_cycle_for_each_neuron) {
  EXPECT_EQ(run(31).sample_cycles.at(0) - run(30).sample_cycles.at(0), 110);
}

// With the words of the test above, so that both use one build.
TEST_F(Timing, four_lanes_take_a_cycle_for_each_group_of_four) {
  const auto cycles = [](int steps) {
    Network network = example_network({20, 100, 10}, steps);
    network.circuit.inject_every_steps = 1000;
    const Dataset images = example_images(1, 20, 10);
    CoreProgram program =
        program_for(network, images, {7, 2, 10, 6, 4, 4, 4, 12}, {.dac_bits = 4, .adc_bits = 2});
    program.lanes = 4;
    return run_lockstep(program, plan_for(program, images)).sample_cycles.at(0);
  };
  EXPECT_EQ(cycles(130) - cycles(30), 100 * (25 + 3));
}

TEST_F(Timing, stalls_slow_only_the_odd_samples) {
  const std::vector<std::int64_t> cycles = run(30).sample_cycles;
  EXPECT_GT(cycles.at(1), cycles.at(0) * 5 / 4);
  EXPECT_LT(cycles.at(2), cycles.at(0)) << "its events go in while the sample before it runs";
  EXPECT_EQ(cycles.at(6), cycles.at(2));
}

TEST_F(Timing, a_batch_runs_the_same_in_any_process_and_without_those_before_it) {
  const LockstepResult whole = run(30);
  EXPECT_EQ(pack(run(30, 3)), pack(whole));
  EXPECT_THAT(run(30, 1, kSamplesPerBatch).sample_cycles,
              testing::ElementsAreArray(whole.sample_cycles.begin() + kSamplesPerBatch,
                                        whole.sample_cycles.end()));
}

}  // namespace
}  // namespace neuristor
