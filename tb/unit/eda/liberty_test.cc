#include "model/base/warning.h"
#include "sim/eda/gates/mapping_files.h"
#include "tb/support/expectations.h"
#include "tb/support/tiny_library.h"

namespace neuristor {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

CellType xor_with(const std::string& right, const std::string& wrong) {
  return pdk_with(changed(kTinyLibrary, right, wrong)).typical.cell("XOR");
}

double leakage_pW(const CellType& type, const std::vector<double>& duties) {
  double mW = 0;
  for (const CellType::Leakage& leakage : type.leakages)
    mW += leakage.mW * leakage.when.probability(duties);
  return mW * 1e9;
}

TEST(Liberty, functions_follow_the_standards_precedence) {
  const TruthTable a = variable_table(0);
  const TruthTable b = variable_table(1);
  const TruthTable c = variable_table(2);
  const auto table = [&](const char* function) {
    return evaluate_function(function, {{"A", a}, {"B", b}, {"C", c}}, "here");
  };
  EXPECT_EQ(a & 0xFF, 0b10101010);
  EXPECT_EQ(table("A+B C"), a | (b & c));
  EXPECT_EQ(table("A&B^C"), a & (b ^ c));
  EXPECT_EQ(table("(!((A B)+C)) "), ~((a & b) | c));
  EXPECT_EQ(table("(A|B)'(C+0)"), ~(a | b) & c);
  EXPECT_EQ(table("A + \\\n  B"), a | b);
  for (const char* wrong : {"A+", "(A", "A)", "D", ""}) {
    EXPECT_THAT([&] { table(wrong); }, fails_with("here: cannot read")) << wrong;
  }
}

TEST(Liberty, a_condition_may_have_more_pins_than_a_truth_table) {
  const std::vector<std::string> pins{"A", "B", "C", "D", "E", "F", "G", "H"};
  const std::vector<double> duties{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8};
  EXPECT_NEAR(Condition("A+B+C+D+E+F+G+!H", pins, "").probability(duties),
              1 - (0.9 * 0.8 * 0.7 * 0.6 * 0.5 * 0.4 * 0.3 * 0.8), 1e-12);
  EXPECT_NEAR(Condition("(H^A) IQ", pins, "").probability(duties), ((0.8 * 0.9) + (0.2 * 0.1)) / 2,
              1e-12);
}

TEST(Liberty, a_fault_is_named_with_its_line) {
  const auto reading = [](const std::string& text) {
    return [text] { static_cast<void>(pdk_with(text)); };
  };
  EXPECT_THAT(reading(changed(kTinyLibrary, "area : 10", "area : ten")),
              fails_with("cells.lib:10: area"));
  EXPECT_THAT(reading(changed(kTinyLibrary, "30, 40", "30")),
              fails_with("cells.lib:17: expected rising"));
  EXPECT_THAT(reading(changed(kTinyLibrary, "1ps", "ps")), fails_with("cells.lib:2: time_unit"));
  EXPECT_THAT(reading(changed(kTinyLibrary, "nom_voltage : 2;", "")),
              fails_with("states no supply"));
  EXPECT_THAT(reading(std::string(kTinyLibrary).substr(0, 500)), fails_with("ends inside a group"));
  EXPECT_THAT(reading(changed(kTinyLibrary, "nom_", "include_file(gone.lib); nom_")),
              fails_with("cells.lib:5: includes"));
  EXPECT_THAT(reading("library (a) { include_file(cells.lib); }"), fails_with("nested too deeply"));
  EXPECT_THAT(reading(changed(kTinyLibrary, "(BUF)", R"(("[exit]"))")),
              fails_with("has no buffer"));
  std::string nested;
  for (int depth = 0; depth < 10'000; ++depth) nested += "a(){";
  EXPECT_THAT(reading(nested), fails_with("nested too deeply"));
}

TEST(Liberty, a_pins_capacitance_may_be_given_for_each_edge_or_by_default) {
  EXPECT_THAT(xor_with("capacitance : 4", "rise_capacitance : 7; fall_capacitance : 8")
                  .inputs[0]
                  .capacitance_pF,
              ElementsAre(DoubleEq(7e-3), DoubleEq(8e-3)));
  const std::string bare = changed(kTinyLibrary, "capacitance : 4;", "");
  const Pdk pdk = pdk_with(changed(bare, "nom_", "default_input_pin_cap : 9; nom_"));
  EXPECT_THAT(pdk.typical.cell("XOR").inputs[0].capacitance_pF, testing::Each(DoubleEq(9e-3)));
}

TEST(Liberty, leakage_follows_its_conditions_and_its_supplies) {
  const CellType conditional =
      xor_with("area : 10;", R"(leakage_power () { when : "A !B"; value : 7000; })");
  EXPECT_NEAR(leakage_pW(conditional, {0.5, 0.2}), (0.4 * 7000) + (0.6 * 3000), 1e-6);
  const CellType by_supply = xor_with("cell_leakage_power : 3000;", R"(
      pg_pin (V1) { pg_type : primary_power; } pg_pin (V2) { pg_type : primary_power; } pg_pin (G) { pg_type : primary_ground; }
      leakage_power () { related_pg_pin : V1; value : 10; } leakage_power () { related_pg_pin : V2; value : 20; }
      leakage_power () { related_pg_pin : G; value : 40; })");
  EXPECT_NEAR(leakage_pW(by_supply, {}), 30, 1e-9);
  const Pdk pdk = pdk_with(changed(kTinyLibrary, "nom_", "default_cell_leakage_power : 5; nom_"));
  EXPECT_NEAR(leakage_pW(pdk.typical.cell("BUF"), {}), 5, 1e-9);
}

TEST(Liberty, one_group_may_stand_for_several_pins) {
  const std::string text =
      changed(kTinyLibrary, "pin (B) { direction : input; capacitance : 6; }", "");
  const CellType type = pdk_with(changed(text, "pin (A)", "pin (A, B)")).typical.cell("XOR");
  ASSERT_EQ(type.inputs.size(), 2);
  EXPECT_EQ(type.outputs[0].function, variable_table(0) ^ variable_table(1));
}

TEST(Liberty, a_table_may_have_its_axes_in_any_order_and_a_third) {
  std::string text = changed(kTinyLibrary, "variable_1 : input_transition_time;",
                             R"(variable_3 : input_transition_time;
      variable_1 : equal_or_opposite_output_net_capacitance; index_3 ("100, 200");)");
  text = changed(changed(text, R"("10, 20",)", R"("1, 2", "3, 4", "0, 0",)"), "30, 40", "0, 0");
  const LookupTable table = pdk_with(text).typical.cell("XOR").outputs[0].energies[0].pJ[0];
  EXPECT_NEAR(table.at(0.2, 0), 2e-3, 1e-12);
  EXPECT_NEAR(table.at(0.1, 0.02), 5e-3, 1e-12) << "it goes on beyond its last point";
}

TEST(Liberty, the_supply_and_the_unit_of_time_have_other_sources) {
  const auto supply_V = [](const char* statement) {
    return pdk_with(changed(kTinyLibrary, "nom_voltage : 2;", statement)).process.supply_V;
  };
  EXPECT_EQ(supply_V("operating_conditions (usual) { voltage : 0.9; }"), 0.9);
  EXPECT_EQ(supply_V("voltage_map (VSS, 0); voltage_map (VDD, 0.7);"), 0.7);
  EXPECT_EQ(
      pdk_with(changed(kTinyLibrary, R"(time_unit : "1ps";)", "")).slow.first().ns_per_time_unit(),
      1);
  const WarningLog log;
  static_cast<void>(pdk_with(changed(kTinyLibrary, R"(leakage_power_unit : "1pW";)", "")));
  EXPECT_THAT(WarningLog::so_far(), ElementsAre(HasSubstr("has no leakage_power_unit")));
}

TEST(Liberty, an_included_file_stands_in_its_statements_place) {
  const TemporaryFolder folder;
  write_files(folder.path(), {{"parts/one.lib", "cell (ONE) { area : 1; }"}});
  const LibertyFile file = parse_liberty(
      "library (a) { b : 1; include_file (parts/one.lib); c : 2; }", folder.path() / "a.lib");
  EXPECT_THAT(file.library.find("cell", "ONE")->place, testing::EndsWith("one.lib:1"));
  EXPECT_EQ(file.text, "library (a) { b : 1; cell (ONE) { area : 1; }\n c : 2; }");
}

TEST(Liberty, a_node_that_is_neither_given_nor_known_gets_a_warning) {
  const TemporaryFolder folder;
  write_files(folder.path(), {{"a.lib", kTinyLibrary},
                              {"b.lib", changed(kTinyLibrary, "(tiny)", "(gf180mcu_x)")}});
  const WarningLog log;
  EXPECT_EQ(load_pdk(folder.path() / "b.lib", {}).process.node_nm, 180);
  EXPECT_TRUE(WarningLog::so_far().empty());
  EXPECT_EQ(load_pdk(folder.path() / "a.lib", {}).process.node_nm, 65);
  EXPECT_THAT(WarningLog::so_far(), ElementsAre(HasSubstr("the node of tiny is not known")));
}

TEST(Kit, its_corners_are_found_by_name_and_by_supply) {
  const auto at = [](const std::string& volts) {
    return changed(changed(kTinyLibrary, "(tiny)", "(sky130_" + volts + ")"), "nom_voltage : 2",
                   "nom_voltage : " + volts);
  };
  const TemporaryFolder kit;
  write_files(kit.path(), {{"a/x_typ_1.lib", at("1.2")},
                           {"a/x_typ_2.lib", at("1.5")},
                           {"a/x_fast.lib", at("1.1")},
                           {"b/x_ss_1.lib", at("1.08")},
                           {"b/x_ss_2.lib", at("1.35")},
                           {"spice/models.lib", ".lib mos_tt\n"}});
  const Pdk pdk = load_pdk(kit.path(), {});
  EXPECT_EQ(pdk.typical.supply_V(), 1.2);
  EXPECT_EQ(pdk.slow.supply_V(), 1.08);
  write_files(kit.path(), {{"c/other_tt.lib", changed(at("1.2"), "sky130", "other")}});
  EXPECT_THAT([&] { static_cast<void>(load_pdk(kit.path(), {})); },
              fails_with("several libraries"));
  EXPECT_THAT([&] { static_cast<void>(load_pdk(kit.path() / "spice", {})); },
              fails_with("no Liberty file"));
}

// Yosys 0.23 swaps the reset's value in such a cell, as ASAP7's are.
TEST(Mapping, a_flip_flop_that_inverts_its_input_resets_to_the_right_value) {
  const std::string map = sequential_map(
      pdk_with(changed(kTinyLibrary, R"(next_state : "D")", R"(next_state : "!D")")).typical);
  // Its cleared state shows as 1.
  EXPECT_THAT(map, HasSubstr("PN1_ (input C, R, D, output Q);\nwire q; assign Q = q;\nFLOP "
                             "_TECHMAP_REPLACE_ (.CK(C), .D(D), .RN(R), .QN(q));"));
  EXPECT_THAT(map, HasSubstr("PN0_ (input C, R, D, output Q);\nwire q; assign Q = ~q;\nFLOP "
                             "_TECHMAP_REPLACE_ (.CK(C), .D(~D), .RN(R), .QN(q));"));
}

}  // namespace
}  // namespace neuristor
