#include "model/backend/threshold/running_drive.h"

#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(RunningDrive, follows_the_full_product_through_spikes_crossings_and_writes) {
  constexpr int kNeurons = 5;
  constexpr int kInputs = 40;
  constexpr float kFloor = 0.02F;
  constexpr TraceFilter kFilter{.p_leak = 0.3F, .q_kept = 0.6F};
  Random random = test_random(1);
  Eigen::MatrixXf weights = Eigen::MatrixXf::NullaryExpr(
      kNeurons, kInputs, [&] { return static_cast<float>(random.normal()); });
  Eigen::ArrayXf p = Eigen::ArrayXf::Zero(kInputs);
  Eigen::ArrayXf q = p;
  RunningDrive drive(weights, kFilter);
  drive.restart({}, q);
  std::size_t crossed = 0;
  for (int step = 0; step < 300; ++step) {
    const int input = random.integer(0, kInputs - 1);
    const SparseVector added(p[input] > kFloor ? 1 : 0, {input, 1});
    const Eigen::ArrayXf was_driven = (p > kFloor).cast<float>();
    q[input] += 1;
    p += kFilter.p_leak * (q - p);
    q *= kFilter.q_kept;
    const Eigen::ArrayXf changes = (p > kFloor).cast<float>() - was_driven;
    SparseVector crossings;
    gather_above(std::span(changes.data(), kInputs), 0, crossings);
    crossed += crossings.size();
    drive.advance(added, crossings, p, q);

    const int written = step % kNeurons;
    if (step % 37 == 0) {
      weights.row(written) *= -1;
      SparseVector driven;
      gather_above(std::span<const float>(p.data(), kInputs), kFloor, driven);
      drive.refresh(std::array{written}, driven, q);
    }
    const Eigen::VectorXf expected = weights * (p > kFloor).select(p, 0).matrix();
    for (int neuron = 0; neuron < kNeurons; ++neuron)
      ASSERT_NEAR(drive.values()[neuron], expected[neuron], 1e-4) << step;
  }
  EXPECT_GT(crossed, 300);
}

}  // namespace
}  // namespace neuristor
