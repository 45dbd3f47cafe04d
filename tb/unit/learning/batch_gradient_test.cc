#include "model/learning/gradient/batch_gradient.h"

#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/reference_network.h"

namespace neuristor {
namespace {

Batch example_batch(const NetworkConfig& circuit, int samples) {
  const Dataset images =
      example_images(samples, circuit.frames() * circuit.inputs(0), circuit.classes());
  Batch batch;
  for (int image = 0; image < samples; ++image) {
    batch.inputs.push_back(images.inputs(image));
    batch.labels.push_back(images.labels[image]);
  }
  return batch;
}

// Central differences of the double-precision reference, for every weight.
void expect_finite_differences(const Network& network, int samples) {
  constexpr double kNudge = 1e-6;
  const LossSettings settings{.floor_mV = 0};  // High, so that the penalty takes part.
  const Batch batch = example_batch(network.circuit, samples);
  ExactWeights weights = widen(network.weights);
  const auto loss_now = [&] { return reference_loss(network.circuit, settings, weights, batch); };
  ExactWeights expected = weights;
  for (std::size_t layer = 0; layer < weights.size(); ++layer) {
    for (Eigen::Index i = 0; i < weights[layer].size(); ++i) {
      weights[layer](i) += kNudge;
      const double above = loss_now();
      weights[layer](i) -= 2 * kNudge;
      expected[layer](i) = (above - loss_now()) / (2 * kNudge);
      weights[layer](i) += kNudge;
    }
  }
  on_each_instruction_set([&] {
    Weights gradient;
    const double loss =
        BatchGradient(network.circuit, settings, 2).compute(network.weights, batch, gradient);
    EXPECT_NEAR(loss / loss_now(), 1, 1e-4);
    for (std::size_t layer = 0; layer < weights.size(); ++layer) {
      const double error = (gradient[layer].cast<double>() - expected[layer]).cwiseAbs().maxCoeff();
      EXPECT_LT(error / expected[layer].cwiseAbs().maxCoeff(), 2e-4) << "layer " << layer;
    }
  });
}

TEST(BatchGradient, agrees_with_finite_differences_through_1000_steps) {
  Network network = example_network({4, 5, 3}, 1000);
  network.circuit.step_us = 10;
  network.circuit.inject_every_steps = 100;
  expect_finite_differences(network, 3);
}

TEST(BatchGradient, agrees_with_finite_differences_at_any_depth) {
  expect_finite_differences(example_network({9, 3}, 37), 11);
  expect_finite_differences(example_network({9, 7, 11, 5, 3}, 37), 11);
}

TEST(BatchGradient, agrees_with_finite_differences_under_forward_euler) {
  Network network = example_network({4, 5, 3}, 100);
  network.circuit.neuron.integrator = Integrator::kForwardEuler;
  network.circuit.neuron.capacitance_pF = 60'000;
  expect_finite_differences(network, 3);
}

TEST(BatchGradient, agrees_with_finite_differences_when_each_injection_is_a_new_frame) {
  for (const std::vector<int>& layers : {std::vector{9, 3}, {9, 7, 5, 3}}) {
    Network network = example_network(layers, 37);  // The last frame is cut short.
    network.circuit.has_frames = true;
    expect_finite_differences(network, 11);
  }
}

TEST(BatchGradient, agrees_with_finite_differences_through_convolutions_and_pooling) {
  for (const Network& network : convolved_examples(9)) expect_finite_differences(network, 5);
}

TEST(BatchGradient, agrees_with_finite_differences_through_a_convolution_of_frames) {
  Network network = convolved_examples(9)[0];
  network.circuit.layers[0] *= 2;
  network.circuit.has_frames = true;
  network.weights = initial_weights(network.circuit, 1);
  expect_finite_differences(network, 9);
}

TEST(BatchGradient, agrees_with_finite_differences_through_relu_layers) {
  Network network = example_network({9, 7, 5, 3}, 18);
  network.circuit.hidden_model = "relu";
  network.circuit.input_uA = 2;
  expect_finite_differences(network, 5);
}

TEST(BatchGradient, refuses_a_tape_past_its_limit_before_allocating) {
  const NetworkConfig huge{.layers = {1, 60'000, 2}, .neuron = {}, .steps = 1'000'000};
  EXPECT_THAT([&] { BatchGradient::check_memory(huge); }, fails_with("limit is 4096"));
}

}  // namespace
}  // namespace neuristor
