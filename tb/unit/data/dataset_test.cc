#include "model/data/dataset.h"

#include <numeric>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(Dataset, a_shift_moves_the_image_and_uncovers_black) {
  const Dataset image{.height = 2, .width = 3, .pixels = {0, 255, 51, 9, 9, 9}, .labels = {0}};
  EXPECT_THAT(image.inputs(0, {.down = 1, .right = -1}), testing::ElementsAre(0, 0, 0, 1, 0.2F, 0));
  EXPECT_THAT(image.inputs(0, {.down = 5}), testing::Each(0));
}

TEST(Dataset, validation_images_are_not_trained_on) {
  std::vector<std::uint8_t> numbers(100);
  std::iota(numbers.begin(), numbers.end(), 0);
  const TrainingSplit split = hold_out({1, 1, numbers, numbers}, 0.25);
  EXPECT_EQ(split.validation.size(), 25);
  EXPECT_EQ(split.training.pixels, split.training.labels);
  std::vector<std::uint8_t> both = split.training.labels;
  both.insert(both.end(), split.validation.labels.begin(), split.validation.labels.end());
  EXPECT_THAT(both, testing::UnorderedElementsAreArray(numbers));
}

}  // namespace
}  // namespace neuristor
