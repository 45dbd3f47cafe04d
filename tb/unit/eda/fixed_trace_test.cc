#include "sim/eda/lockstep/fixed_trace.h"

#include <gtest/gtest.h>

namespace neuristor {
namespace {

// One leaky neuron with two blocks of rows. Its current and its membrane each keep half.
class OneLeakyNeuron : public testing::Test {
 protected:
  OneLeakyNeuron() {
    constexpr Word kHalf = 1 << 11;
    registers.layers = {
        {.last_block = 1, .input_scale = {1, spec::kScaleHeadroomBits}, .dac_scale = {}}};
    constants = {
        {.filter = {kHalf, kHalf, kHalf}, .threshold = 1000, .mode = LeakyConstants::kSpikes}};
  }

  // The sum is 100, so the membrane gets 50, and 50 of the current is left.
  [[nodiscard]] std::unique_ptr<Mismatch> first_step(
      const std::function<void(CorePorts&)>& spoil) const {
    const bool continues = false;
    FixedTrace trace({.formats = {}, .neuron_kind = NeuronKind::kLeaky}, registers, constants,
                     continues);
    for (const int code : {70, 30}) {
      EXPECT_FALSE(trace.watch({.rst_n = 1}, {.column_valid = 1, .column_codes = {code}},
                               {.column_ready = 1}));
    }
    CorePorts core{.trace_lanes = 1, .trace_a = {50}, .trace_current = {50}};
    spoil(core);
    return trace.watch({.rst_n = 1}, {}, core);
  }

  Registers registers;
  std::vector<LeakyConstants> constants;
};

TEST_F(OneLeakyNeuron, the_state_worked_out_by_hand_passes) {
  EXPECT_FALSE(first_step([](CorePorts&) {}));
}

TEST_F(OneLeakyNeuron, one_wrong_bit_in_any_state_is_caught) {
  for (const auto& port : {std::pair{&CorePorts::trace_a, "trace_a_o"},
                           {&CorePorts::trace_current, "trace_current_o"},
                           {&CorePorts::trace_x1, "trace_x1_o"},
                           {&CorePorts::trace_x2, "trace_x2_o"},
                           {&CorePorts::trace_v, "trace_v_o"},
                           {&CorePorts::trace_u, "trace_u_o"}}) {
    const auto found = first_step([&](CorePorts& core) { (core.*port.first)[0] ^= 1; });
    ASSERT_TRUE(found) << port.second;
    EXPECT_EQ(found->differences.at(0).signal, port.second);
  }
}

}  // namespace
}  // namespace neuristor
