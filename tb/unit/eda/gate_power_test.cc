#include "sim/eda/gates/glitches.h"
#include "sim/eda/layout/buffering.h"
#include "sim/eda/power/block_costs.h"
#include "tb/support/expectations.h"
#include "tb/support/tiny_library.h"

namespace neuristor {
namespace {

// One flip-flop, which flips in each cycle in which a_i is 0.
constexpr const char* kToggler = R"(
    "u_logic.x": {"type": "XOR", "connections": {"A": [4], "B": [6], "Y": [7]}},
    "u_state.f": {"type": "FLOP", "connections": {"CK": [2], "D": [7], "RN": [3], "QN": [6]}})";
constexpr const char* kLoneXor =
    R"("u_logic.x": {"type": "XOR", "connections": {"A": [4], "B": [5], "Y": [6]}})";

// At 1 GHz, a mW is a pJ in each cycle. Each net has 1 fF of wire.
std::vector<BlockPower> powers_of(const Pdk& pdk, const Netlist& netlist,
                                  const GateActivity& activity) {
  const Layout layout{.netlist = netlist, .wires_pF = std::vector(netlist.net_count, 1e-3)};
  return block_powers(layout, propagate_slews(layout, pdk), activity, pdk.process.supply_V, 1000);
}

GateActivity activity_after_reset(const Netlist& netlist,
                                  const std::function<std::uint64_t(int)>& expected) {
  GateSimulator gates(netlist, 1);
  gates.settle(true);
  EXPECT_EQ(gates.sample(netlist.outputs.at("y_o")), 1) << "reset needs no clock";
  gates.drive(netlist.inputs.at("rst_ni"), 1);
  gates.settle(false);
  gates.restart_activity();
  for (int cycle = 0; cycle < 10; ++cycle) {
    gates.clock();
    gates.settle(false);
    EXPECT_EQ(gates.sample(netlist.outputs.at("y_o")), expected(cycle));
  }
  return gates.activity();
}

// In one cycle, a_i toggles 3 times, b_i once and y_o twice. a_i is high a quarter of the time.
double internal_fJ(const std::string& liberty) {
  const Pdk pdk = pdk_with(liberty);
  const GateActivity activity{
      1, {0, 0, 0, 0, 3, 1, 2}, std::vector(7, 0.0), {0, 1, 0, 0, 0.25, 0.5, 0.5}};
  return powers_of(pdk, netlist_with(pdk, kLoneXor), activity)[0].internal_mW * 1e3;
}

TEST(GatePower, counted_toggles_cost_what_can_be_worked_out_by_hand) {
  const Pdk pdk = pdk_with(kTinyLibrary);
  const Netlist netlist = netlist_with(pdk, kToggler);
  const std::vector<BlockPower> blocks =
      powers_of(pdk, netlist, activity_after_reset(netlist, [](int cycle) { return cycle % 2; }));
  ASSERT_EQ(blocks.size(), 2);
  EXPECT_EQ(block_sizes(netlist)[0].logic_um2, 10);
  EXPECT_NEAR(blocks[0].leakage_mW, 3e-6, 1e-15);
  // A fF takes (2 V)^2 / 2. Y drives D, and QN drives B and a port of 12 fF.
  EXPECT_NEAR(blocks[0].pins_mW, 5 * 2e-3, 1e-12);
  EXPECT_NEAR(blocks[0].wires_mW, 2e-3, 1e-12);
  EXPECT_NEAR(blocks[1].pins_mW, (6 + 12) * 2e-3, 1e-12);
  // The flip-flop gives no slew, so at 6 fF the table goes on down to 16 - 20 fJ for a rise.
  EXPECT_NEAR(blocks[0].internal_mW, (-4 + 5) / 2e3, 1e-12);
}

TEST(GatePower, energy_follows_the_real_slew_and_each_inputs_share) {
  // b_i drives 7 fF, so its slew is 170 ps. With 13 fF, Y rises for 37 fJ, and falls for 5.
  EXPECT_NEAR(internal_fJ(kTinyLibrary), 2 * 21, 1e-9);
  const auto with = [](const std::string& attributes) {
    return changed(kTinyLibrary, "internal_power () {",
                   "internal_power () { " + attributes +
                       R"( power (scalar) { values ("100"); } } internal_power () {)");
  };
  EXPECT_NEAR(internal_fJ(with("related_pin : A;")), 2 * ((0.75 * 100) + (0.25 * 21)), 1e-9);
  EXPECT_NEAR(internal_fJ(with("related_pin : A; related_pg_pin : VSS;")), 2 * (100 + 21), 1e-9);
}

TEST(GatePower, an_inputs_energy_counts_for_as_long_as_its_condition_holds) {
  EXPECT_NEAR(
      internal_fJ(changed(
          kTinyLibrary, "capacitance : 6;",
          R"(capacitance : 6; internal_power () { when : "!A"; power (scalar) { values ("8"); } })")),
      (2 * 21) + (0.75 * 8), 1e-9);
}

TEST(GatePower, a_shut_gate_stops_its_flip_flop_and_its_stand_in_has_an_area) {
  const Pdk pdk = pdk_with(kTinyLibrary);
  const Netlist netlist = netlist_with(pdk, changed(kToggler, R"("CK": [2])", R"("CK": [8])") + R"(,
      "u_gate.g": {"type": "neuristor_stand_in_gate", "connections": {"CLK": [2], "E": [4], "GCLK": [8]}})");
  const std::vector<BlockPower> blocks =
      powers_of(pdk, netlist, activity_after_reset(netlist, [](int /*cycle*/) { return 1; }));
  EXPECT_EQ(block_sizes(netlist)[0].logic_um2, 30 + 4);
  EXPECT_EQ(blocks[2].logic_mW(), 0);
}

TEST(GatePower, a_ram_is_charged_for_each_access_to_each_of_its_macros) {
  const Pdk pdk = pdk_with(
      kTinyLibrary,
      "ram = { bit_access_pJ = 1, control_bits = 0, column_share = 1, bit_leakage_pW = 0 }");
  std::string zeros = R"("0")";
  std::string nets = "7";
  for (int bit = 1; bit < 40; ++bit) {
    zeros += R"(, "0")";
    nets += ", " + std::to_string(7 + bit);
  }
  const Netlist netlist =
      netlist_with(pdk, fmt::format(R"("u_ram.r": {{"type": "neuristor_ram_bank", "connections": {{
      "clk_i": [2], "write_i": [4], "write_address_i": ["0"], "write_data_i": [{}],
      "read_i": ["0"], "read_address_i": ["1"], "read_data_o": [{}]}}}})",
                                    zeros, nets));
  GateSimulator gates(netlist, 1);
  for (int cycle = 0; cycle < 4; ++cycle) {
    gates.drive(netlist.inputs.at("a_i"), cycle == 0 ? 1 : 0);
    gates.settle(false);
    gates.clock();
  }
  EXPECT_EQ(netlist.cells.size(), 2);
  EXPECT_NEAR(powers_of(pdk, netlist, gates.activity())[0].ram_mW, 40.0 / 4, 1e-9);
}

TEST(GateSimulator, refuses_what_it_would_get_wrong) {
  EXPECT_THAT(
      [] { netlist_with(pdk_with(kTinyLibrary), changed(kToggler, R"("B": [6])", R"("B": [7])")); },
      fails_with("combinational loop"));
  EXPECT_THAT(
      [] {
        netlist_with(pdk_with(kTinyLibrary), changed(kToggler, R"("CK": [2])", R"("CK": [5])"));
      },
      fails_with("rising edge"));
}

// y_o is a_i XOR a_i, with a buffer in one way.
TEST(Glitches, a_pulse_counts_unless_it_is_shorter_than_the_cells_delay) {
  const Netlist netlist =
      netlist_with(pdk_with(kTinyLibrary), changed(kLoneXor, "[5]", "[7]") + R"(,
      "u_logic.b": {"type": "BUF", "connections": {"A": [4], "Y": [7]}})");
  const auto glitches = [&](double buffer_ns) {
    const std::vector<double> delays_ns{0, 0, 0, 0, 0, 0, 0.1, buffer_ns};
    GlitchCounter counter(netlist, delays_ns);
    counter.add_cycle({0, 1, 0, 0, 0, 0, 0, 0}, {0, 1, 0, 0, 1, 0, 0, 1});
    GateActivity activity{10, {}, std::vector(8, 0.0), std::vector(8, 0.0)};
    counter.complete(activity);
    EXPECT_EQ(activity.glitches[7], 0);
    return activity.glitches[6];
  };
  EXPECT_EQ(glitches(0.15), 2 * 10);
  EXPECT_EQ(glitches(0.05), 0);
}

TEST(Layout, trees_keep_every_slew_within_its_limit_and_every_flip_flop_on_the_clock) {
  constexpr int kFlipFlops = 1000;
  std::string cells = kToggler;
  for (int index = 0; index < kFlipFlops; ++index) {
    cells += fmt::format(
        R"(, "u_state.f{}": {{"type": "FLOP", "connections": {{"CK": [2], "D": [7], "RN": [3], "QN": [{}]}}}})",
        index, 8 + index);
  }
  const Pdk pdk = pdk_with(kTinyLibrary);
  const Layout layout = lay_out(netlist_with(pdk, cells), pdk, [] {});
  const std::vector<bool> is_clock = layout.netlist.clock_nets();
  for (Net net = 0; const NetTiming& timing : propagate_slews(layout, pdk))
    EXPECT_LE(timing.slew_ns[0], 0.1 + (0.01 * 3 * (is_clock[net++] ? 20 : 32)));
  const GateActivity activity =
      activity_after_reset(layout.netlist, [](int cycle) { return cycle % 2; });
  EXPECT_EQ(std::count(&activity.toggles[8], &activity.toggles[8 + kFlipFlops], 10), kFlipFlops);
}

TEST(Layout, a_placed_wire_is_the_shortest_tree_between_its_ends) {
  const Pdk pdk = pdk_with(kTinyLibrary);
  const Placement placement;
  const std::vector<Terminal> sinks{
      {.at = {30, 5}}, {.at = {0, 4}}, {.at = {10, 0}}, {.at = {20, 0}}};
  EXPECT_EQ(Wiring(netlist_with(pdk, kToggler), pdk, &placement).length_um({}, sinks),
            4 + 10 + 10 + 15);
}

}  // namespace
}  // namespace neuristor
