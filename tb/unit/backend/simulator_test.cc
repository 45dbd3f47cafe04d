#include "model/backend/lanes/simulator.h"

#include "model/backend/lanes/lane_kernel.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/reference_network.h"

namespace neuristor {
namespace {

void expect_reference_voltages(const Network& network, double tolerance_mV) {
  const std::vector<float> inputs =
      example_images(1, network.circuit.frames() * network.circuit.inputs(0), 1).inputs(0);
  const auto expected = reference_voltages(network.circuit, widen(network.weights), inputs);
  Simulator simulator(network);
  simulator.start({&inputs, 1});
  for (int step = 0; simulator.step(); ++step) {
    for (int layer = 0; layer < std::ssize(expected); ++layer) {
      for (int neuron = 0; neuron < expected[layer].rows(); ++neuron) {
        ASSERT_NEAR(simulator.v_mV(layer).at(neuron, 0), expected[layer](neuron, step),
                    tolerance_mV)
            << "step " << step << ", layer " << layer << ", neuron " << neuron;
      }
    }
  }
}

TEST(Simulator, follows_the_equations_through_three_layers) {
  on_each_instruction_set(
      [] { expect_reference_voltages(example_network({9, 13, 5, 3}, 200), 0.01); });
}

TEST(Simulator, follows_the_equations_when_each_injection_is_a_new_frame) {
  Network network = example_network({9, 13, 3}, 200);
  network.circuit.has_frames = true;
  expect_reference_voltages(network, 0.01);
}

TEST(Simulator, follows_the_equations_through_convolutions_and_pooling) {
  for (const Network& network : convolved_examples(20)) expect_reference_voltages(network, 0.01);
}

TEST(Simulator, read_noise_follows_the_frame_that_is_read) {
  Network network = example_network({1, 1}, 14);
  network.circuit.has_frames = true;
  network.read_variance = {Eigen::MatrixXf::Constant(1, 1, 0.01F)};
  const std::vector<float> dark_then_bright{0, 1};
  const Eigen::MatrixXd clean =
      reference_voltages(network.circuit, widen(network.weights), dark_then_bright)[0];
  Simulator simulator(network);
  simulator.start({&dark_then_bright, 1});
  for (int step = 0; simulator.step(); ++step) {
    const bool is_clean = std::abs(simulator.v_mV(0).at(0, 0) - clean(0, step)) < 0.01;
    EXPECT_EQ(is_clean, step < network.circuit.inject_every_steps) << "step " << step;
  }
}

TEST(Simulator, follows_the_equations_with_forward_euler) {
  Network network = example_network({9, 13, 3}, 200);
  network.circuit.neuron.integrator = Integrator::kForwardEuler;
  network.circuit.neuron.capacitance_pF = 60'000;
  expect_reference_voltages(network, 0.01);
}

TEST(Simulator, follows_the_equations_with_the_sharpest_switching_allowed) {
  Network network = example_network({9, 13}, 200);
  network.circuit.neuron.k_th_mV = 1.6;
  expect_reference_voltages(network, 0.05);
}

TEST(Simulator, a_sample_gives_the_same_bits_alone_in_any_lane_and_after_any_other) {
  const Network network = example_network({9, 13, 3}, 50);
  const Dataset images = example_images(kLanes, 9, 3);
  std::vector<std::vector<float>> group;
  group.reserve(kLanes);
  for (int image = 0; image < kLanes; ++image) group.push_back(images.inputs(image));
  Simulator together(network);
  std::ignore = together.scores(group);
  Simulator in_turn(network);
  for (int lane = 0; lane < kLanes; ++lane) {
    std::ignore = in_turn.scores({&group[lane], 1});
    for (int output = 0; output < 3; ++output) {
      EXPECT_EQ(in_turn.v_mV(1).at(output, 0), together.v_mV(1).at(output, lane));
    }
  }
}

TEST(Simulator, the_class_is_the_largest_sum_of_voltages) {
  const Network network = example_network({9, 13, 4}, 50, 3);
  const Dataset images = example_images(21, 9, 4);
  std::vector<int> expected(images.size());
  for (int image = 0; image < images.size(); ++image) {
    reference_voltages(network.circuit, widen(network.weights), images.inputs(image))
        .back()
        .rowwise()
        .sum()
        .maxCoeff(&expected[image]);
  }
  ASSERT_THAT(expected, testing::Contains(testing::Ne(expected[0])));
  EXPECT_EQ(classify(network, images, 2), expected);
}

}  // namespace
}  // namespace neuristor
