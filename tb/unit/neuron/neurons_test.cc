#include "model/neuron/neurons.h"

#include <gtest/gtest.h>

#include "model/backend/lanes/network_config.h"

namespace neuristor {
namespace {

std::unique_ptr<Neurons> eight_neurons(const std::string& model) {
  NetworkConfig circuit;
  circuit.neuron_model = model;
  circuit.step_us = 100;
  return circuit.make_neurons(1, 1);
}

TEST(Neurons, of_every_model_give_one_derivative_forwards_and_backwards) {
  constexpr int kSteps = 60;
  for (const std::string& model : NeuronRegistration::names()) {
    const std::unique_ptr<Neurons> neurons = eight_neurons(model);
    LaneArray drive(1);
    LaneArray output(1);
    LaneArray derivative(1);
    LaneArray ones(1);
    LaneArray tape(1, kSteps * neurons->tape_rows_per_step());
    drive.fill(20);
    ones.fill(1);
    const auto gain = [](int step) { return static_cast<float>(step % 7) / 4; };
    double forwards = 0;
    for (int step = 0; step < kSteps; ++step) {
      neurons->step_with_tangent({drive.row(), gain(step)}, output.row(), derivative.row());
      forwards += derivative.at(0, 0);
    }
    neurons->restart();
    for (int step = 0; step < kSteps; ++step) {
      neurons->step_with_tape({drive.row(), gain(step)}, output.row(), tape, step);
    }
    double backwards = 0;
    for (int step = kSteps - 1; step >= 0; --step) {
      neurons->step_back(tape, step, gain(step), ones.row(), derivative.row());
      backwards += derivative.at(0, 0);
    }
    EXPECT_NEAR(backwards / forwards, 1, 1e-3) << model;
  }
}

TEST(Neurons, have_the_fast_sigmoids_slope_in_place_of_a_spikes) {
  const double mV_per_uA = 50 * (1 - std::exp(-0.1));
  LaneArray drive(1);
  LaneArray output(1);
  LaneArray derivative(1);
  drive.at(0, 0) = static_cast<float>(15 / mV_per_uA);
  drive.at(0, 1) = static_cast<float>(55 / mV_per_uA);
  eight_neurons("lif")->step_with_tangent({drive.row()}, output.row(), derivative.row());
  EXPECT_EQ(output.at(0, 0), 0);
  EXPECT_EQ(output.at(0, 1), 100);
  // 50 mV (1 + u / (1 + |u|)), for u = (v - 25 mV) / 10 mV.
  EXPECT_NEAR(derivative.at(0, 0), mV_per_uA * 5 / 4, 1e-4);
  EXPECT_NEAR(derivative.at(0, 1), mV_per_uA * 5 / 16, 1e-4);
}

}  // namespace
}  // namespace neuristor
