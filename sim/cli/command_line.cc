#include "neuristor/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"
#include "neuristor/cli/examples.h"
#include "neuristor/cli/flags.h"
#include "neuristor/cli/hardware_summaries.h"
#include "neuristor/cli/spiking_summary.h"
#include "neuristor/cli/summaries.h"
#include "neuristor/flow/commands.h"
#include "neuristor/flow/core_synthesis.h"
#include "neuristor/flow/cost_command.h"
#include "neuristor/flow/data_command.h"
#include "neuristor/flow/device_commands.h"
#include "neuristor/flow/export_command.h"
#include "neuristor/flow/import_command.h"
#include "neuristor/flow/neuron_response.h"
#include "neuristor/flow/nir_commands.h"
#include "neuristor/flow/regress_command.h"
#include "neuristor/flow/sweep.h"
#include "neuristor/flow/training.h"
#include "neuristor/report/report_command.h"

namespace neuristor {
namespace {

Json import_file(const Flags& flags, const Context& context) {
  const bool is_neuropack = lower_case(fs::path(flags.target).extension().string()) == ".json" ||
                            !(flags.connectivity + flags.stimuli + flags.test_stimuli).empty();
  if (!is_neuropack) return import_nir_command(flags.request(), context);
  if (flags.connectivity.empty() || flags.stimuli.empty()) {
    throw Error("{}: NeuroPack's configuration needs --connectivity and --stimuli", flags.target);
  }
  return import_command({flags.target, flags.connectivity, flags.stimuli, flags.test_stimuli},
                        flags.overrides(), {flags.out, flags.force});
}

bool is_shared(std::string_view command) {
  return std::ranges::count(std::array{"run", "train", "learn", "sweep", "verify", "regress"},
                            command) > 0;
}

class Parser {
 public:
  Parser();
  [[nodiscard]] std::optional<Invocation> parse(std::span<char*> arguments);

 private:
  using Execute = Json (*)(const Flags&, const Context&);
  using Summarise = std::string (*)(const Json&);

  void add_flow_commands();
  void add_sweep_and_export();
  void add_hardware_commands();
  void add_data_command();
  void add_import_command();
  void add_device_commands();
  CLI::App& add_command(const char* name, const char* purpose, Execute execute, Summarise summarise,
                        CLI::App* parent = nullptr);
  void writes_file(CLI::App& command, const char* help);
  void reads_data(CLI::App& command, const char* samples_help);
  void makes_run(CLI::App& command);
  void uses_run(CLI::App& command, const char* samples_help);
  void takes_level(CLI::App& command);
  void takes_input(CLI::App& command);
  void checks_rtl(CLI::App& command);
  void takes_liberty(CLI::App& command);
  [[nodiscard]] std::string explain(const CLI::ParseError& failure) const;

  CLI::App app_{"Trains memristive spiking networks, maps them to crossbars, and checks their RTL.",
                "neuristor"};
  Flags flags_;
  std::optional<Invocation> invocation_;
};

Parser::Parser() {
  app_.set_version_flag("--version", "neuristor " NEURISTOR_VERSION);
  app_.require_subcommand(1);
  app_.footer(fmt::format(
      "{}\n\nBundled experiments: {}\nExit status: 0 done, 1 a check failed, 2 bad input.",
      examples_of("neuristor"), fmt::join(bundled_experiments(), ", ")));
  add_flow_commands();
  add_sweep_and_export();
  add_hardware_commands();
  add_data_command();
  add_import_command();
  add_device_commands();
}

void Parser::add_flow_commands() {
  makes_run(add_command(
      "run", "Train, map, evaluate each level, verify the RTL, estimate the cost, and report",
      [](const Flags& flags, const Context& context) {
        return with_training_help(context, [&] {
          return with_report(run_command(flags.request(), context), context.alone());
        });
      },
      summarise_run));

  CLI::App& train = add_command(
      "train", "Train the float network",
      [](const Flags& flags, const Context& context) {
        RunRequest request = flags.request();
        request.first_weights = flags.weights;
        return with_training_help(context, [&] { return train_command(request, context); });
      },
      summarise_train);
  makes_run(train);
  train.add_option("--weights", flags_.weights, "Start from these: safetensors or npz")
      ->type_name("FILE");

  CLI::App& learn = add_command(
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
  makes_run(learn);
  learn.add_option("--level", flags_.level, "float, crossbar, fixed or rtl (default: learn.level)");
  learn.add_option("--weights", flags_.weights, "Retune this run's trained network")
      ->type_name("RUN");
  checks_rtl(learn);

  uses_run(add_command(
               "map", "Program a run's tiles, and calibrate its converters",
               [](const Flags& flags, const Context& context) {
                 return map_command(flags.query(), context);
               },
               summarise_map),
           "Training images to calibrate on");

  CLI::App& eval = add_command(
      "eval", "Measure one level's accuracy",
      [](const Flags& flags, const Context& context) {
        return eval_command(flags.query(), flags.chosen_level(), context);
      },
      summarise_eval);
  uses_run(eval, "Test images (default: as in the run; at rtl, verify.samples)");
  takes_level(eval);
  takes_input(eval);

  CLI::App& verify = add_command(
      "verify", "Check the RTL against the golden model on every clock edge",
      [](const Flags& flags, const Context& context) {
        return verify_command(flags.query(), {flags.rtl_options(), flags.first}, context);
      },
      summarise_verify);
  uses_run(verify, "Test images (default: verify.samples)");
  verify.add_option("--first", flags_.first, "The first test image, from 0")
      ->check(CLI::Range(0, kMostSamples).description(""));
  checks_rtl(verify);
  takes_input(verify);

  CLI::App& report = add_command(
      "report", "Write a run, or a sweep, as one HTML page",
      [](const Flags& flags, const Context& context) {
        return report_command(flags.query(), {flags.out, flags.force}, context);
      },
      [](const Json& result) { return result["path"].get<std::string>() + "\n"; });
  uses_run(report, "Measure again, on this many test images");
  takes_input(report);
  writes_file(report, "The page (default: report.html in the folder)");

  CLI::App& neuron = add_command(
      "neuron", "Show one neuron's answer to one alpha pulse",
      [](const Flags& flags, const Context& context) {
        return neuron_response(flags.bare_experiment(), flags.alpha_uA, flags.chosen_level(),
                               context);
      },
      summarise_neuron);
  neuron.add_option("--alpha-uA", flags_.alpha_uA, "A in I = A (t / tau) exp(-t / tau)")
      ->required();
  takes_level(neuron);
}

void Parser::add_sweep_and_export() {
  constexpr int kMostChips = 100'000;
  CLI::App& sweep = add_command(
      "sweep", "Measure accuracy over a grid of settings, and over many chips",
      [](const Flags& flags, const Context& context) {
        return sweep_command(
            {flags.target, flags.overrides(), flags.axes, flags.chosen_level(Level::kCrossbar),
             flags.chips, flags.sample_count(), flags.out},
            context);
      },
      summarise_sweep);
  sweep.add_option("TARGET", flags_.target, "A run folder, or an experiment to train")->required();
  reads_data(sweep, "Test images");
  sweep.add_option("--over", flags_.axes, "An axis of the grid; may be repeated")
      ->type_name("SECTION.KEY=A,B,C")
      ->allow_extra_args(false);
  sweep.add_option("--chips", flags_.chips, "Chips at each point (default: 1)")
      ->check(CLI::Range(1, kMostChips).description(""));
  sweep.add_option("--level", flags_.level, "float, crossbar (the default) or fixed");
  sweep.add_option("--out", flags_.out, "The sweep's folder")->type_name("FOLDER");
  sweep.add_flag("--resume", flags_.resume, "Not needed: a sweep always goes on where it stopped");

  CLI::App& exporter = add_command(
      "export", "Write a run's chip for another tool",
      [](const Flags& flags, const Context& context) {
        return export_command(flags.query(), {flags.format, {flags.out, flags.force}, flags.image},
                              context);
      },
      summarise_export);
  uses_run(exporter, "Test images in the vectors (default: 1)");
  exporter.add_option("--to", flags_.format, "nir, npz, spice, rtl or vectors")->required();
  takes_input(exporter);
  exporter
      .add_option("--image", flags_.image,
                  "The first test image of a netlist or of vectors (default: 0)")
      ->check(CLI::Range(0, kMostSamples).description(""));
  writes_file(exporter, "The file or folder (default: in the run folder)");
}

void Parser::add_hardware_commands() {
  CLI::App& regress = add_command(
      "regress", "Check the RTL on random registers, events, stalls and resets",
      [](const Flags& flags, const Context& context) {
        return regress_command(flags.bare_experiment(),
                               {flags.rtl_options(), flags.variants, flags.first, flags.cases,
                                flags.fail_fast, flags.junit, flags.coverage},
                               context);
      },
      summarise_regress);
  regress.add_option("--variant", flags_.variants, "Only this variant; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
  regress.add_option("--cases", flags_.cases, "Cases for each variant (default: 200)")
      ->check(CLI::Range(1, kMostSamples).description(""));
  regress.add_option("--first", flags_.first, "The first case, from 0")
      ->check(CLI::Range(0, kMostSamples).description(""));
  regress.add_flag("--fail-fast", flags_.fail_fast, "Stop at the first failure");
  regress.add_option("--junit", flags_.junit, "Write a JUnit report")->type_name("FILE");
  regress.add_option("--coverage", flags_.coverage, "Write Verilator's coverage data")
      ->type_name("FOLDER");
  checks_rtl(regress);

  CLI::App& cost = add_command(
      "cost", "Estimate area, power and latency as an analog, a mixed-signal and a digital chip",
      [](const Flags& flags, const Context& context) {
        return cost_command(flags.query(), context);
      },
      summarise_cost);
  cost.add_option("TARGET", flags_.target, "A run folder, or an experiment")->required();
  reads_data(cost, "Test images to measure the activity on (default: cost.samples)");
  takes_liberty(cost);
  takes_input(cost);

  CLI::App& synth = add_command(
      "synth", "Synthesize the core, and give each block's area and timing",
      [](const Flags& flags, const Context& context) {
        return synth_command(flags.query(), {flags.rtl, {flags.out, flags.force}}, context);
      },
      summarise_synth);
  synth.add_option("TARGET", flags_.target, "A run folder, or an experiment")->required();
  synth.add_option("--rtl", flags_.rtl, "Synthesize this copy of the rtl folder")
      ->type_name("FOLDER");
  takes_liberty(synth);
  writes_file(synth, "A folder for the netlist, its constraints and the reports");

  CLI::App& search = add_command(
      "search", "Find short word lengths that keep a run's accuracy",
      [](const Flags& flags, const Context& context) {
        return search_command(flags.query(), flags.goal, context);
      },
      summarise_search);
  uses_run(search, "Validation images, and test images");
  search
      .add_option("--loss", flags_.goal.loss,
                  "The accuracy that may go, as a fraction (default: 0.002)")
      ->check(CLI::Range(0.0, 1.0).description(""));
  search
      .add_option("--neuron-mV", flags_.goal.neuron_mV,
                  "How far one neuron's answer may move (default: 0.5 rms)")
      ->check(CLI::Range(0.0, 1e6).description(""));
  takes_liberty(search);
}

void Parser::add_data_command() {
  CLI::App& data = add_command(
      "data", "Show what an event file or a data set holds",
      [](const Flags& flags, const Context& /*context*/) {
        return data_command(flags.target, {flags.out, flags.force});
      },
      summarise_data);
  data.add_option("FILE", flags_.target, "A recording, or a data set's folder or archive")
      ->required();
  writes_file(data, "Write a recording's events as npz");
}

void Parser::add_import_command() {
  CLI::App& importer =
      add_command("import", "Make a run from a NIR graph, or an experiment from NeuroPack's files",
                  import_file, summarise_import);
  importer.add_option("FILE", flags_.target, "The graph, or NeuroPack's configuration")->required();
  importer.add_option("--data", flags_.data, "A labelled set for the graph")->type_name("PATH");
  takes_input(importer);
  importer.add_option("--connectivity", flags_.connectivity, "Lines of: pre, post, W, B, type")
      ->type_name("FILE");
  importer.add_option("--stimuli", flags_.stimuli, "Lines of: step - neuron, neuron")
      ->type_name("FILE");
  importer.add_option("--test-stimuli", flags_.test_stimuli, "The same, to test on")
      ->type_name("FILE");
  writes_file(importer, "The run (default: in runs/), or the experiment (default: NAME.toml)");
}

void Parser::add_device_commands() {
  CLI::App& vmm = add_command(
      "vmm", "Solve a bare crossbar with resistive wires",
      [](const Flags& flags, const Context& context) {
        return vmm_command(flags.conductance, flags.voltage, flags.bare_experiment(), context);
      },
      summarise_vmm);
  vmm.add_option("--conductance", flags_.conductance, "Rows by columns, in S: CSV or npy")
      ->required();
  vmm.add_option("--voltage", flags_.voltage, "One vector a line, in V: CSV or npy")->required();
  vmm.add_option("--wire-ohm", flags_.wire_ohm, "Sets wires.row_ohm and wires.column_ohm")
      ->type_name("R");

  CLI::App* device = app_.add_subcommand("device", "Pulse one device, or fit one to measurements");
  device->require_subcommand(1)->footer(examples_of("device"));
  CLI::App& pulse = add_command(
      "pulse", "The resistance after one pulse (default: the Messaris TiOx device)",
      [](const Flags& flags, const Context& /*context*/) {
        Experiment messaris;
        messaris.tiles.device.model = "messaris";
        return pulse_command(flags.ohm, flags.pulse, flags.bare_experiment(messaris));
      },
      summarise_pulse, device);
  pulse.add_option("--ohm", flags_.ohm, "The resistance before it")->required();
  pulse.add_option("--volt", flags_.pulse.volt, "A positive pulse raises the resistance")
      ->required();
  pulse.add_option("--seconds", flags_.pulse.seconds, "Its width")->required();

  CLI::App& fit = add_command(
      "fit", "Fit a device to a table of pulses",
      [](const Flags& flags, const Context& /*context*/) {
        return fit_command(flags.target, flags.model, {flags.out, flags.force});
      },
      summarise_fit, device);
  fit.add_option("FILE", flags_.target, "CSV with voltage, width and resistance columns")
      ->required();
  fit.add_option("--model", flags_.model, "messaris (the default) or table");
  writes_file(fit, "The device file (default: NAME-MODEL.toml)");
}

void Parser::writes_file(CLI::App& command, const char* help) {
  command.add_option("--out", flags_.out, help)->type_name("PATH");
  command.add_flag("--force", flags_.force, "Replace what is there");
}

CLI::App& Parser::add_command(const char* name, const char* purpose, Execute execute,
                              Summarise summarise, CLI::App* parent) {
  constexpr int kMostThreads = 1024;
  CLI::App& command = *(parent == nullptr ? &app_ : parent)->add_subcommand(name, purpose);
  command.footer(examples_of(name));
  command.add_flag("--json", flags_.json, "Print one JSON object");
  command.add_option("--seed", flags_.seed, "The seed of every random choice")->type_name("N");
  command.add_option("--threads", flags_.threads, "Cores to use (default: all)")
      ->check(CLI::Range(1, kMostThreads).description(""));
  command.add_option("--set", flags_.sets, "Change a setting; may be repeated")
      ->type_name("SECTION.KEY=VALUE")
      ->allow_extra_args(false);
  command.callback([=, this] {
    invocation_ = {.execute = [execute, flags = flags_](
                                  const Context& context) { return execute(flags, context); },
                   .summarise = summarise,
                   .wants_json = flags_.json,
                   .threads = flags_.threads,
                   .is_shared = is_shared(name)};
  });
  return command;
}

void Parser::reads_data(CLI::App& command, const char* samples_help) {
  command
      .add_option("--data", flags_.data, "A data set's folder or archive, or your own npz or CSV")
      ->type_name("PATH");
  command.add_option("--samples", flags_.samples, samples_help)->type_name("N|all");
}

void Parser::makes_run(CLI::App& command) {
  command.add_option("EXP", flags_.target, "A bundled experiment, or a TOML file")->required();
  reads_data(command, "Use only the first N training images and the first N test images");
  command.add_option("--out", flags_.out, "The run folder (default: a new one in runs/)")
      ->type_name("RUN");
  auto* resume = command.add_flag("--resume", flags_.resume, "Go on from the run's checkpoint");
  command.add_flag("--force", flags_.force, "Replace the run in --out")->excludes(resume);
}

void Parser::uses_run(CLI::App& command, const char* samples_help) {
  command.add_option("RUN", flags_.target, "A run folder")->required();
  reads_data(command, samples_help);
}

void Parser::takes_level(CLI::App& command) {
  command.add_option("--level", flags_.level, "float (the default), crossbar, fixed or rtl");
}

void Parser::takes_input(CLI::App& command) {
  command
      .add_option("--input", flags_.input, "Samples without labels; for a graph, steps by inputs")
      ->type_name("X.npy")
      ->excludes("--data");
  command.add_option("--dt", flags_.dt, "The step of an imported graph")->type_name("SECONDS");
}

void Parser::checks_rtl(CLI::App& command) {
  command.add_option("--rtl", flags_.rtl, "Check this copy of the rtl folder")->type_name("FOLDER");
  command
      .add_option("--waves", flags_.waves,
                  "Write the cycles before a mismatch, or else the first ones")
      ->type_name("FILE.vcd|FILE.fst");
  command.add_flag("--gates", flags_.gates, "Check the synthesized netlist instead");
  takes_liberty(command);
}

void Parser::takes_liberty(CLI::App& command) {
  command.add_option("--liberty", flags_.liberty, "Sets cost.liberty, the cells to synthesize to")
      ->type_name("FILE");
}

// CLI11 reports a misspelt name as something missing or left over, and suggests nothing.
std::string Parser::explain(const CLI::ParseError& failure) const {
  const CLI::App* chosen = &app_;
  std::string path = "neuristor";
  while (!chosen->get_subcommands().empty()) {
    chosen = chosen->get_subcommands()[0];
    path += " " + chosen->get_name();
  }
  const std::vector<std::string> unknown = app_.remaining(true);
  std::vector<std::string> names;
  if (!chosen->get_subcommands({}).empty()) {
    for (const CLI::App* command : chosen->get_subcommands({})) {
      names.push_back(command->get_name());
    }
    if (unknown.empty()) {
      return fmt::format("name a command: {}; see --help", fmt::join(names, ", "));
    }
    return fmt::format("unknown command {}; did you mean {}?", unknown[0],
                       nearest(unknown[0], names));
  }
  if (unknown.empty() || !unknown[0].starts_with("--")) {
    return fmt::format("{}; see {} --help", failure.what(), path);
  }
  for (const CLI::Option* option : chosen->get_options()) names.push_back(option->get_name());
  return fmt::format("unknown option {}; did you mean {}?", unknown[0], nearest(unknown[0], names));
}

std::optional<Invocation> Parser::parse(std::span<char*> arguments) {
  try {
    app_.parse(static_cast<int>(arguments.size()), arguments.data());
  } catch (const CLI::Success& help) {
    app_.exit(help);
  } catch (const CLI::ParseError& failure) {
    throw Error("{}", explain(failure));
  }
  return invocation_;
}

}  // namespace

std::optional<Invocation> parse_command_line(std::span<char*> arguments) {
  return Parser().parse(arguments);
}

}  // namespace neuristor
