#include "sim/cli/command_list.h"
#include "sim/cli/hardware_summaries.h"
#include "sim/cli/network_summary.h"
#include "sim/cli/summaries.h"
#include "sim/flow/eval/describe_command.h"
#include "sim/flow/eval/neuron_response.h"
#include "sim/flow/eval/settings_command.h"
#include "sim/flow/io/export_command.h"
#include "sim/flow/run/commands.h"
#include "sim/flow/run/training.h"
#include "sim/flow/sweep/sweep.h"
#include "sim/report/report_command.h"

namespace neuristor {

void add_flow_commands(Parser& parser) {
  Flags& values = parser.flags();
  parser.makes_run(parser.add_command(
      "run", "Train, map, evaluate each level, verify the RTL, estimate the cost, and report",
      [](const Flags& flags, const Context& context) {
        return with_training_help(context, [&] {
          return with_report(run_command(flags.request(), context), context.alone());
        });
      },
      summarise_run));

  CLI::App& train = parser.add_command(
      "train", "Train the float network",
      [](const Flags& flags, const Context& context) {
        RunRequest request = flags.request();
        request.first_weights = flags.weights;
        return with_training_help(context, [&] { return train_command(request, context); });
      },
      summarise_train);
  parser.makes_run(train);
  train.add_option("--weights", values.weights, "Start from these: safetensors or npz")
      ->type_name("FILE");

  CLI::App& learn = parser.add_command(
      "learn", "Learn online, by the experiment's rule",
      [](const Flags& flags, const Context& context) {
        RunRequest request = flags.request();
        if (flags.level)
          request.overrides.push_back(fmt::format("learn.level={}", name_of(flags.chosen_level())));
        return with_training_help(context, [&] {
          return learn_command(request, {flags.rtl_options(), flags.weights}, context);
        });
      },
      summarise_learn);
  parser.makes_run(learn);
  learn.add_option("--level", values.level, "float, crossbar, fixed or rtl (default: learn.level)");
  learn.add_option("--weights", values.weights, "Retune this run's trained network")
      ->type_name("RUN");
  parser.checks_rtl(learn);

  parser.uses_run(parser.add_command(
                      "map", "Program a run's tiles, and calibrate its converters",
                      [](const Flags& flags, const Context& context) {
                        return map_command(flags.query(), context);
                      },
                      summarise_map),
                  "Training images to calibrate on");

  CLI::App& eval = parser.add_command(
      "eval", "Measure one level's accuracy",
      [](const Flags& flags, const Context& context) {
        return eval_command(flags.query(), flags.chosen_level(), context);
      },
      summarise_eval);
  parser.uses_run(eval, "Test images (default: as in the run; at rtl, verify.samples)");
  parser.takes_level(eval);
  parser.takes_input(eval);

  CLI::App& verify = parser.add_command(
      "verify", "Check the RTL against the golden model on every clock edge",
      [](const Flags& flags, const Context& context) {
        return verify_command(flags.query(), {flags.rtl_options(), flags.first}, context);
      },
      summarise_verify);
  parser.uses_run(verify, "Test images (default: verify.samples)");
  verify.add_option("--first", values.first, "The first test image, from 0")
      ->check(CLI::Range(0, kMostSamples).description(""));
  parser.checks_rtl(verify);
  parser.takes_input(verify);

  CLI::App& report = parser.add_command(
      "report", "Write a run, or a sweep, as one HTML page",
      [](const Flags& flags, const Context& context) {
        return report_command(flags.query(), {flags.out, flags.force}, context);
      },
      [](const Json& result) { return result["path"].get<std::string>() + "\n"; });
  parser.uses_run(report, "Measure again, on this many test images");
  parser.takes_input(report);
  parser.writes_file(report, "The page (default: report.html in the folder)");

  CLI::App& describe = parser.add_command(
      "describe", "Show a network, and the levels that can run it",
      [](const Flags& flags, const Context& /*context*/) {
        return describe_command(flags.query());
      },
      summarise_description);
  describe.add_option("TARGET", values.target, "A run folder, or an experiment")->required();
  describe.add_option("--data", values.data, "Your own data, which sets the network's sizes")
      ->type_name("PATH");

  parser
      .add_command(
          "settings", "List every setting, with its value and what it accepts",
          [](const Flags& flags, const Context& /*context*/) {
            return settings_command(flags.query());
          },
          summarise_settings)
      .add_option("TARGET", values.target,
                  "A run folder, or an experiment (default: the defaults)");

  CLI::App& neuron = parser.add_command(
      "neuron", "Show one neuron's answer to one alpha pulse",
      [](const Flags& flags, const Context& context) {
        const Level level = flags.chosen_level();
        return neuron_response(flags.bare_experiment(readers_at(level) & ~reader::kData),
                               flags.alpha_uA, level, context);
      },
      summarise_neuron);
  neuron.add_option("--alpha-uA", values.alpha_uA, "A in I = A (t / tau) exp(-t / tau)")
      ->required();
  parser.takes_level(neuron);
}

void add_sweep_and_export(Parser& parser) {
  Flags& values = parser.flags();
  constexpr int kMostChips = 100'000;
  CLI::App& sweep = parser.add_command(
      "sweep", "Measure accuracy over a grid of settings, and over many chips",
      [](const Flags& flags, const Context& context) {
        return sweep_command({flags.target, flags.overrides(), flags.axes,
                              flags.level ? std::optional(flags.chosen_level()) : std::nullopt,
                              flags.chips, flags.sample_count(), flags.out},
                             context);
      },
      summarise_sweep);
  parser.takes_grid(sweep, "Test images");
  sweep.add_option("--chips", values.chips, "Chips at each point (default: 1)")
      ->check(CLI::Range(1, kMostChips).description(""));
  sweep.add_option("--level", values.level,
                   "float, crossbar or fixed (default: crossbar, or fixed if a setting needs it)");

  CLI::App& exporter = parser.add_command(
      "export", "Write a run's chip for another tool",
      [](const Flags& flags, const Context& context) {
        return export_command(flags.query(), {flags.format, {flags.out, flags.force}, flags.image},
                              context);
      },
      summarise_export);
  parser.uses_run(exporter, "Test images in the vectors (default: 1)");
  exporter.add_option("--to", values.format, "nir, npz, spice, rtl or vectors")->required();
  parser.takes_input(exporter);
  exporter
      .add_option("--image", values.image,
                  "The first test image of a netlist or of vectors (default: 0)")
      ->check(CLI::Range(0, kMostSamples).description(""));
  parser.writes_file(exporter, "The file or folder (default: in the run folder)");
}

}  // namespace neuristor
