#include <fmt/ranges.h>

#include "sim/cli/command_list.h"
#include "sim/cli/explore_summary.h"
#include "sim/cli/hardware_summaries.h"
#include "sim/flow/explore/explore.h"
#include "sim/flow/hardware/cost_command.h"
#include "sim/flow/hardware/regress_command.h"
#include "sim/flow/hardware/synth_command.h"

namespace neuristor {

void add_hardware_commands(Parser& parser) {
  Flags& values = parser.flags();
  CLI::App& regress = parser.add_command(
      "regress", "Check the RTL on random registers, events, stalls and resets",
      [](const Flags& flags, const Context& context) {
        const RegressOptions options{flags.rtl_options(), flags.variants,  flags.first,
                                     flags.cases,         flags.fail_fast, flags.junit,
                                     flags.coverage};
        return flags.target.empty()
                   ? regress_command(flags.bare_experiment(reader::kRegression), options, context)
                   : regress_command(flags.query(), options, context);
      },
      summarise_regress);
  regress.add_option("TARGET", values.target,
                     "A run or an experiment, whose own core is then checked");
  regress.add_option("--variant", values.variants, "Only this variant; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
  regress.add_option("--cases", values.cases, "Cases for each variant (default: 200)")
      ->check(CLI::Range(1, kMostSamples).description(""));
  regress.add_option("--first", values.first, "The first case, from 0")
      ->check(CLI::Range(0, kMostSamples).description(""));
  regress.add_flag("--fail-fast", values.fail_fast, "Stop at the first failure");
  regress.add_option("--junit", values.junit, "Write a JUnit report")->type_name("FILE");
  regress.add_option("--coverage", values.coverage, "Write Verilator's coverage data")
      ->type_name("FOLDER");
  parser.checks_rtl(regress);

  CLI::App& cost = parser.add_command(
      "cost", "Estimate area, power and latency as an analog, a mixed-signal and a digital chip",
      [](const Flags& flags, const Context& context) {
        return cost_command(flags.query(), {flags.quick, {flags.out, flags.force}}, context);
      },
      summarise_cost);
  cost.add_option("TARGET", values.target, "A run folder, or an experiment")->required();
  parser.reads_data(cost, "Test images to measure the activity on (default: cost.samples)");
  parser.takes_liberty(cost);
  parser.takes_input(cost);
  cost.add_flag("--quick", values.quick, "Estimate the core without synthesis");
  parser.writes_file(cost, "A folder for the netlist and its toggles");

  CLI::App& synth = parser.add_command(
      "synth", "Synthesize the core, and give each block's area and timing",
      [](const Flags& flags, const Context& context) {
        return synth_command(flags.query(), {flags.rtl, {flags.out, flags.force}}, context);
      },
      summarise_synth);
  synth.add_option("TARGET", values.target, "A run folder, or an experiment")->required();
  synth.add_option("--rtl", values.rtl, "Synthesize this copy of the rtl folder")
      ->type_name("FOLDER");
  parser.takes_liberty(synth);
  parser.writes_file(synth, "A folder for the netlist, its constraints and the reports");

  CLI::App& search = parser.add_command(
      "search", "Find short word lengths that keep a run's accuracy",
      [](const Flags& flags, const Context& context) {
        return search_command(flags.query(), flags.goal, context);
      },
      summarise_search);
  parser.uses_run(search, "Validation images, and test images");
  search
      .add_option("--loss", values.goal.loss,
                  "The accuracy that may go, as a fraction (default: 0.002)")
      ->check(CLI::Range(0.0, 1.0).description(""));
  search
      .add_option("--neuron-mV", values.goal.neuron_mV,
                  "How far one neuron's answer may move (default: 0.5 rms)")
      ->check(CLI::Range(0.0, 1e6).description(""));
  parser.takes_liberty(search);

  CLI::App& explore = parser.add_command(
      "explore", "Find the designs that no other beats, and the best one under a budget",
      [](const Flags& flags, const Context& context) {
        return explore_command(
            {flags.target, flags.overrides(), flags.axes,
             fmt::to_string(fmt::join(flags.budget, ",")), flags.sample_count(), flags.out},
            context);
      },
      summarise_explore);
  parser.takes_grid(explore, "Validation images");
  explore
      .add_option("--budget", values.budget,
                  "Limits on accuracy, energy_uJ, area_mm2, power_mW and latency_ms")
      ->type_name("KEY=NUMBER,...")
      ->allow_extra_args(false);
  parser.takes_liberty(explore);
}

}  // namespace neuristor
