#include <string>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/base/files.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"
#include "tb/support/lockstep_examples.h"

namespace neuristor {
namespace {

// One neuron, whose every cycle can be worked out by hand from docs/hardware/timing.md.
class PlantedFault : public testing::Test {
 protected:
  [[nodiscard]] Mismatch catch_fault(const std::string& file, const std::string& right,
                                     const std::string& wrong) const {
    const TemporaryFolder copy;
    fs::copy(bundled_rtl(), copy.path(), fs::copy_options::recursive);
    std::string text = read_file(copy.path() / file, 100'000);
    EXPECT_THAT(text, testing::HasSubstr(right));
    write_file_atomically(copy.path() / file, text.replace(text.find(right), right.size(), wrong));

    LockstepPlan plan = plan_for(program, image);
    expect_lockstep(program, plan);
    plan.core.rtl = copy.path();
    return run_lockstep(program, plan).mismatch.value_or(Mismatch{.differences = {{"none"}}});
  }

  // The event waits for the 1,024 rows to be cleared, and its row comes 3 + 1 cycles after it.
  static constexpr std::int64_t kRowCycle = 1024 + 3 + 1;

  // Then the read's request and its answer, four cycles of conversion, and the pipeline's 18. The
  // neuron comes round again every 19.
  [[nodiscard]] static std::int64_t trace_cycle(int step) {
    return kRowCycle + 2 + 4 + 18 + (std::int64_t{19} * step);
  }

  [[nodiscard]] int first_step_where(const std::function<bool(const FixedState&)>& holds) const {
    FixedSimulator simulator(program);
    int step = 0;
    for (simulator.start(program.encode(image, 0));
         simulator.step() && !holds(simulator.state(0, 0));) {
      ++step;
    }
    return step;
  }

  const Dataset image = white_pixel();
  // The pulse pulls v below its limit of -512 mV.
  const CoreProgram program = [] {
    Network network = pulsed_neuron(40);
    network.weights[0] *= -1;
    return program_for(network, white_pixel());
  }();
};

TEST_F(PlantedFault, wrong_rounding_is_caught_at_the_first_step_that_rounds_up) {
  const Mismatch found =
      catch_fault("neuron/neuristor_alpha_synapse.sv", "a_q2 - a_leak",
                  "a_q2 - Bits'((48'(a_q2) * $signed({1'b0, a_leak_i})) >>> 12)");
  const auto rounds_up = [&](Word a) {
    return low_bits(a * program.neuron.synapse_leak, 12) >= 1 << 11;
  };
  const Word first_a = program.layers[0].input_scale.apply(-511);
  const int step = rounds_up(first_a) ? 0 : 1 + first_step_where([&](const FixedState& state) {
                                              return rounds_up(state.a);
                                            });
  EXPECT_EQ(found.cycle, trace_cycle(step));
  EXPECT_EQ(found.step, step);
  EXPECT_EQ(found.differences[0].signal, "trace_a_o");
  EXPECT_EQ(found.differences[0].rtl, found.differences[0].expected + 1);
}

TEST_F(PlantedFault, missing_saturation_is_caught_at_the_first_step_that_overflows) {
  const Mismatch found =
      catch_fault("neuron/neuristor_membrane.sv", "<= v_d;", "<= VBits'(v_wide);");
  const int step = first_step_where([](const FixedState& state) { return state.v == -2048; });
  EXPECT_GT(step, 10);
  EXPECT_EQ(found.cycle, trace_cycle(step));
  EXPECT_EQ(found.differences[0].signal, "trace_v_o");
  EXPECT_EQ(found.differences[0].expected, -2048);
  EXPECT_GT(found.differences[0].rtl, 0);
}

TEST_F(PlantedFault, a_result_one_cycle_late_is_caught_in_the_cycle_it_was_due) {
  const Mismatch found =
      catch_fault("neuron/neuristor_neuron_array.sv", "assign valid_o      = valid[LaneLatency];",
                  "always_ff @(posedge clk_i) valid_o <= rst_ni && valid[LaneLatency];");
  EXPECT_EQ(found.cycle, trace_cycle(0));
  EXPECT_EQ(found.differences[0].signal, "trace_lanes_o");
  EXPECT_EQ(found.differences[0].rtl, 0);
}

TEST_F(PlantedFault, a_missing_reset_is_caught_in_the_first_cycle_that_shows_it) {
  const Mismatch found = catch_fault("common/neuristor_credit_queue.sv", "popped_q   <= '0;", "");
  EXPECT_EQ(found.cycle, 0);
  EXPECT_THAT(found.differences[0].signal, testing::EndsWith("_valid_o"));
  EXPECT_EQ(found.differences[0].rtl, 1);
}

TEST_F(PlantedFault, a_wrong_row_is_named) {
  const Mismatch found =
      catch_fault("top/neuristor_tile_port.sv", "? queue_group_i :", "? ~queue_group_i :");
  EXPECT_EQ(found.cycle, kRowCycle);
  EXPECT_EQ(found.differences[0].signal, "row_group_o");
  EXPECT_EQ(found.transfer, "row 0 of layer 0");
}

}  // namespace
}  // namespace neuristor
