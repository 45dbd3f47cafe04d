#include "model/base/random.h"

#include <map>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// Random123's published answer for Philox4x64-10 with a zero key and counter.
TEST(Random, stream_is_philox) {
  Random random(0, StreamId::kInitialWeights);
  EXPECT_EQ(random.bits(), 0x7e68b68aec7ba23bULL);
  EXPECT_EQ(random.bits(), 0xd7e772cee186176bULL);
}

TEST(Random, a_block_of_normal_values_is_the_same_as_single_ones) {
  Random in_blocks(1, StreamId::kTrainingNoise);
  Random singly = in_blocks;
  for (const int size : {0, 1, 2, 3, 256, 257, 1000}) {
    std::vector<double> values(size);
    in_blocks.fill_normal(values);
    for (const double value : values) ASSERT_EQ(value, singly.normal()) << size;
  }
}

TEST(Random, every_permutation_is_equally_likely) {
  Random random(1, StreamId::kEpochOrder);
  std::map<std::vector<int>, int> counts;
  for (int draw = 0; draw < 6000; ++draw) ++counts[random.permutation(3)];
  ASSERT_EQ(counts.size(), 6);
  for (const auto& [order, count] : counts) EXPECT_NEAR(count, 1000, 120);  // Four deviations.
}

}  // namespace
}  // namespace neuristor
