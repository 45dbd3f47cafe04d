#include "model/learning/gradient/trainer.h"

#include "model/base/files.h"
#include "model/store/run_tensors.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

class Training : public testing::Test {
 protected:
  [[nodiscard]] TrainingState train(TrainingState state, int threads,
                                    std::int64_t until = 36) const {
    Trainer trainer(circuit, settings, {}, images, 1, threads, std::move(state));
    while (trainer.batches_done() < until) trainer.train_batch();
    return trainer.state();
  }

  const NetworkConfig circuit = example_network({12, 9, 3}, 30).circuit;
  TrainSettings settings{.epochs = 4, .batch_size = 21, .learning_rate = 0.02, .loss = {}};
  const TrainingSplit images = hold_out(example_images(240, 12, 3), 0.25);
  const TrainingState untrained = untrained_state(circuit, 1);
};

TEST_F(Training, learns_an_easy_task_on_held_out_images) {
  const TrainingState state = train(untrained, 2);
  ASSERT_EQ(state.epochs.size(), 4);
  EXPECT_GT(state.epochs.back().validation_accuracy, 0.95);
}

TEST_F(Training, any_number_of_threads_gives_the_same_bits) {
  const Weights alone = train(untrained, 1).weights;
  EXPECT_EQ(train(untrained, 2).weights, alone);
  EXPECT_EQ(train(untrained, 5).weights, alone);
}

TEST_F(Training, resuming_after_any_batch_gives_the_same_bits) {
  settings.shift_pixels = 1;
  settings.awareness = {.clip_sigmas = 3, .conductance_noise = 0.05};
  const TemporaryFolder folder;
  Experiment experiment;
  experiment.circuit = circuit;
  const std::vector<WeightSlot> slots = weight_slots(experiment);
  const auto bytes = [&](const TrainingState& state) {
    return serialise(checkpoint_to_tensors(state, slots, 7));
  };
  TrainingState state = untrained;
  for (int batch = 1; batch <= 36; ++batch) {
    write_file_atomically(folder.path() / "saved", bytes(train(state, 2, batch)));
    state = checkpoint_from_tensors(read_tensors(folder.path() / "saved"), slots, 7);
  }
  EXPECT_TRUE(bytes(state) == bytes(train(untrained, 2)));
}

TEST_F(Training, divergence_is_an_error_and_not_a_result) {
  settings.learning_rate = 1e3;
  settings.weight_decay = 1e3;
  EXPECT_THAT([&] { return train(untrained, 1); }, fails_with("diverged"));
}

}  // namespace
}  // namespace neuristor
