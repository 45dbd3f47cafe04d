#include "model/backend/fixed/fixed_simulator.h"

#include "model/backend/lanes/lane_kernel.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/reference_network.h"

namespace neuristor {
namespace {

void expect_reference_outputs(Network network) {
  network.circuit.input_uA = 8;
  const Dataset image = example_images(1, network.circuit.inputs(0), 1);
  WordLengths formats = kWidestWords;
  formats.v_int_bits = 12;
  const CoreProgram program =
      program_for(network, image, formats, {.dac_bits = 16, .adc_bits = 16});
  const Eigen::MatrixXd expected_mV =
      reference_voltages(network.circuit, widen(network.weights), image.inputs(0)).back();
  const int last = network.circuit.layer_count() - 1;
  FixedSimulator simulator(program);
  simulator.start(program.encode(image, 0));
  for (int step = 0; simulator.step(); ++step) {
    for (int output = 0; output < expected_mV.rows(); ++output) {
      ASSERT_NEAR(
          program.layers[last].neurons.decode(output, simulator.state(last, output)).membrane(),
          expected_mV(output, step), 0.5)
          << network.circuit.inputs(0) << " inputs, step " << step;
    }
  }
}

TEST(FixedSimulator, follows_the_equations_across_tile_edges) {
  for (const int size : {1, 127, 128, 129, 257})
    expect_reference_outputs(example_network({size, size, 3}, 40));
}

TEST(FixedSimulator, follows_the_equations_through_convolutions_and_pooling) {
  for (const Network& network : convolved_examples(20)) expect_reference_outputs(network);
}

TEST(FixedSimulator, a_sample_gives_the_same_bits_alone_as_after_any_other) {
  const Dataset images = example_images(19, 9, 3);
  const CoreProgram program = program_for(example_network({9, 13, 3}, 50), images);
  FixedSimulator in_turn(program);
  for (int image = 0; image < images.size(); ++image) {
    EXPECT_EQ(FixedSimulator(program).decide(program.encode(images, image)),
              in_turn.decide(program.encode(images, image)));
  }
}

// A stiff solver peaks at 76.7 mV for this pulse.
TEST(FixedSimulator, reports_the_range_of_v_and_saturates_only_when_the_word_is_too_short) {
  const auto range_of_v = [](const WordLengths& formats) {
    const CoreProgram program = program_for(pulsed_neuron(10), white_pixel(), formats);
    return run_samples(fixed_engines(program), white_pixel(), 1).ranges[0][Signal::kV];
  };
  const SignalRange roomy = range_of_v({.v_int_bits = 8, .v_frac_bits = 2});
  EXPECT_NEAR(roomy.highest / 4, 76.7, 0.5);
  EXPECT_EQ(roomy.saturations, 0);
  EXPECT_GT(range_of_v({.v_int_bits = 7}).saturations, 0);
}

TEST(FixedSimulator, constants_that_do_not_fit_name_the_word_length_to_raise) {
  NetworkConfig circuit;
  circuit.neuron.e_reset_mV = 600;
  EXPECT_THAT([&] { return quantise(graph_of(circuit), {}, {}); },
              fails_with("raise fixed.v_int_bits"));
  circuit = {};
  circuit.neuron.tau_ms = 1000;
  EXPECT_THAT([&] { return quantise(graph_of(circuit), {}, {}); },
              fails_with("raise fixed.coefficient_bits"));
}

}  // namespace
}  // namespace neuristor
