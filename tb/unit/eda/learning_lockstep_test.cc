#include <fmt/format.h>

#include <array>

#include "model/base/files.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/learner_examples.h"

namespace neuristor {
namespace {

LearningPlan under_stalls(double fraction, std::uint64_t seed = 0) {
  return {.stalls = {.seed = seed, .batch = 0, .fraction = fraction}};
}

LockstepResult expect_lockstep(LearnerExample& example, const LearningPlan& plan) {
  LockstepResult result = example.learn_in_lockstep(plan);
  result.conductances_uS.clear();
  EXPECT_FALSE(result.mismatch) << pack(result);
  EXPECT_EQ(result.decisions.size(), example.schedule.training_steps());
  return result;
}

void vary_rule_and_tiles(Experiment& experiment, Random& random) {
  LearnSettings& learn = experiment.learn;
  learn.form = random.integer(0, 1) == 0 ? EventForm::kPlain : EventForm::kAccumulating;
  learn.control_shift = random.integer(1, 8);
  learn.count_range = {std::array{0.1, 1.0, 8.0}[random.integer(0, 2)], 0.5};
  learn.tick_ns = std::array{10, 30, 300}[random.integer(0, 2)];
  learn.solve_wires_every = 2;
  TileSettings& tiles = experiment.tiles;
  tiles.mapping = random.integer(0, 1) == 0 ? Mapping::kBalanced : Mapping::kUnbalanced;
  if (random.integer(0, 1) == 0) return;
  tiles.device.model = "soft_bounds";
  tiles.device.imperfections = {.read_noise = 0.02,
                                .device_variation = 0.3,
                                .cycle_variation = 0.3,
                                .stuck_low = 0.01,
                                .endurance_pulses = 300};
  tiles.wires.row_ohm = 2;
  experiment.converters.adc_noise_lsb = 0.5;
}

std::vector<int> random_layers(Random& random, int count) {
  std::vector<int> layers(count);
  for (int& neurons : layers) neurons = random.integer(1, 1 << random.integer(0, 5));
  return layers;
}

// Returns the pulses that were compared.
Word check_threshold_networks(int count, const WordLengths& formats = kWidestWords,
                              const ConverterSettings& converters = {}, int lanes = 1) {
  Word pulses = 0;
  for (int seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random = test_random(seed);
    const std::vector<int> layers = random_layers(random, random.integer(1, 4));
    Experiment experiment = threshold_example(layers, random.integer(1, 12));
    experiment.seed = seed;
    experiment.fixed = formats;
    experiment.core.lanes = lanes;
    experiment.converters = converters;
    experiment.threshold.classes = random.integer(2, 16);
    experiment.threshold.burn_in_ms = random.integer(0, 4);
    experiment.threshold.full_rate_hz = std::array{500, 100, 100}[seed % 3];
    experiment.threshold.refractory = std::array{0.25, 0.25, 50.0}[seed % 3];
    experiment.learn.event_rate_hz = std::array{0, 50, 400, 900}[seed % 4];
    experiment.learn.learning_rate = {0.004};
    vary_rule_and_tiles(experiment, random);
    LearnerExample example(experiment, 4);
    const LearningPlan plan = under_stalls(std::array{0.05, 0.3, 0.7}[random.integer(0, 2)], seed);
    pulses += expect_lockstep(example, plan).counters.pulses;
  }
  return pulses;
}

TEST(LearningLockstep, holds_for_random_threshold_networks_rules_devices_and_stalls) {
  EXPECT_GT(check_threshold_networks(60), 10'000);
}

TEST(LearningLockstep, holds_with_short_words_that_clamp_in_two_lanes) {
  EXPECT_GT(
      check_threshold_networks(20, {7, 2, 10, 6, 4, 4, 8, 12}, {.dac_bits = 4, .adc_bits = 6}, 2),
      1000);
}

TEST(LearningLockstep, holds_while_random_mif_networks_are_retuned) {
  Word pulses = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random = test_random(seed);
    std::vector<int> layers = random_layers(random, random.integer(0, 2));
    layers.insert(layers.begin(), random.integer(16, 200));
    layers.push_back(random.integer(1, 16));
    Experiment experiment = retuning_example(layers, random.integer(1, 20));
    experiment.seed = seed;
    experiment.learn.event_rate_hz =
        (seed % 3) * 4e5 / (experiment.circuit.steps * experiment.circuit.step_us);
    experiment.learn.margin_mV = random.integer(0, 20);
    experiment.learn.box_high = {std::array{5.0, 500.0}[seed % 2]};
    vary_rule_and_tiles(experiment, random);
    LearnerExample example(experiment, 6);
    pulses += expect_lockstep(example, under_stalls(0.3, seed)).counters.pulses;
  }
  EXPECT_GT(pulses, 5000);
}

// The carry RAM follows the network's size, so these are all small enough for one bank.
TEST(LearningLockstep, holds_for_whole_pulses_with_carries_in_two_threads) {
  Word pulses = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random = test_random(seed);
    std::vector<int> layers(random.integer(1, 3));
    for (int& neurons : layers) neurons = random.integer(1, 5);
    Experiment experiment = threshold_example(layers, random.integer(3, 40));
    experiment.seed = seed;
    experiment.core.lanes = 4;
    experiment.learn.update = Update::kCarry;
    experiment.learn.carry_bits = 3;
    experiment.learn.event_rate_hz = std::array{0, 400}[seed % 2];
    experiment.learn.learning_rate = {std::array{0.004, 0.05, 10.0}[seed % 3]};
    vary_rule_and_tiles(experiment, random);
    LearnerExample example(experiment, 4);
    LearningPlan plan = under_stalls(0.3, seed);
    plan.threads = 2;
    pulses += expect_lockstep(example, plan).counters.pulses;
  }
  EXPECT_GT(pulses, 5000);
}

TEST(LearningLockstep, holds_while_mif_networks_are_retuned_by_stochastic_pulses) {
  Word pulses = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    Random random = test_random(seed);
    Experiment experiment =
        retuning_example({random.integer(16, 200), random.integer(1, 30), random.integer(2, 16)},
                         random.integer(1, 30));
    experiment.seed = seed;
    experiment.learn.update = Update::kStochastic;
    vary_rule_and_tiles(experiment, random);
    LearnerExample example(experiment, 6);
    pulses += expect_lockstep(example, under_stalls(0.3, seed)).counters.pulses;
  }
  EXPECT_GT(pulses, 500);
}

// No votes can reach the target, so no neuron is ever without an error. Half go UP and half DOWN.
class EveryNeuronErrs : public testing::Test {
 protected:
  static LearnerExample make(double tick_ns) {
    Experiment experiment = threshold_example({70, 30}, 4);
    experiment.learn.event_rate_hz = 0;
    experiment.learn.box_low = {-500};
    experiment.learn.box_high = {500};
    experiment.learn.learning_rate = {1e-3};
    experiment.learn.tick_ns = tick_ns;
    return {experiment, 4, [](RulePlan& plan) {
              plan.rule.registers.target = 500;
              for (FeedbackTables& tables : plan.rule.tables) {
                for (int neuron = 0; neuron < tables.feedback.cols(); ++neuron) {
                  tables.feedback.col(neuron).setConstant(neuron % 4 < 2 ? 1 : -1);
                }
              }
            }};
  }
};

TEST_F(EveryNeuronErrs, and_the_full_queue_drops_no_event) {
  LearnerExample example = make(10);
  const LearningCounters counters = expect_lockstep(example, under_stalls(0.5)).counters;
  constexpr int kSamples = 4;
  constexpr int kJudgedSteps = 2;
  EXPECT_EQ(counters.up_events + counters.down_events, kSamples * kJudgedSteps * (70 + 30));
  EXPECT_GT(std::min(counters.up_events, counters.down_events), 300);
  EXPECT_GT(counters.queue_full_cycles, counters.pulses);
  EXPECT_GT(counters.pulses, 800);
}

TEST_F(EveryNeuronErrs, and_widths_clamp_at_the_widest_pulse) {
  LearnerExample example = make(0.02);
  expect_lockstep(example, under_stalls(0));
  EXPECT_GT(example.learner->plasticity().total_counts().clamped_widths, 100);
}

TEST_F(EveryNeuronErrs, and_a_reset_in_mid_write_starts_cleanly) {
  LearnerExample example = make(10);
  LearningPlan plan = under_stalls(0.3);
  plan.resets_in_pulses = {1, 2, 7, 50, 333, 4000, 3};
  const LockstepResult result = expect_lockstep(example, plan);
  LearnerExample undisturbed = make(10);
  EXPECT_GT(result.cycles, expect_lockstep(undisturbed, under_stalls(0.3)).cycles + 4000);
}

TEST(LearningLockstep, a_student_that_learnt_something_else_is_a_mismatch) {
  LearnerExample example(threshold_example({8}, 6), 1);
  LearningLockstep lockstep(*example.learner, example.schedule,
                            {.training_steps = 1, .stalls = {}});
  const Decision decision = example.learner->train_step(example.schedule.at(0), 1);
  example.learner->plasticity().tiles(0).write(3, std::array{RowPulses{.row = 5, .count = 1}}, 1);
  lockstep.check(decision);
  const Mismatch found = lockstep.result().mismatch.value_or(Mismatch{});
  ASSERT_EQ(found.differences.size(), 1);
  EXPECT_EQ(found.differences[0].signal, "cells with another conductance");
}

}  // namespace

}  // namespace neuristor
