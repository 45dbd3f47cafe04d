#include "sim/cli/parser.h"

#include <fmt/ranges.h>

#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"
#include "sim/cli/examples.h"

namespace neuristor {
namespace {

bool is_shared(std::string_view command) {
  return std::ranges::count(
             std::array{"run", "train", "learn", "sweep", "explore", "verify", "regress"},
             command) > 0;
}

}  // namespace

Parser::Parser() {
  app_.set_version_flag("--version", "neuristor " NEURISTOR_VERSION);
  app_.require_subcommand(1);
  app_.footer(fmt::format(
      "{}\n\nBundled experiments: {}\nExit status: 0 done, 1 a check failed, 2 bad input.",
      examples_of("neuristor"), fmt::join(bundled_experiments(), ", ")));
}

CLI::App& Parser::add_group(const char* name, const char* purpose) {
  return *app_.add_subcommand(name, purpose)->require_subcommand(1)->footer(examples_of(name));
}

CLI::App& Parser::add_command(const char* name, const char* purpose, Execute execute,
                              Summarise summarise, CLI::App* group) {
  constexpr int kMostThreads = 1024;
  CLI::App& command = *(group == nullptr ? &app_ : group)->add_subcommand(name, purpose);
  command.footer(examples_of(name));
  command.add_flag("--json", flags_.json, "Print one JSON object");
  command.add_flag("--strict", flags_.strict, "End with exit status 2 if there is a warning");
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
                   .is_strict = flags_.strict,
                   .threads = flags_.threads,
                   .is_shared = is_shared(name)};
  });
  return command;
}

void Parser::writes_file(CLI::App& command, const char* help) {
  command.add_option("--out", flags_.out, help)->type_name("PATH");
  command.add_flag("--force", flags_.force, "Replace what is there");
}

void Parser::reads_data(CLI::App& command, const char* samples_help) {
  command
      .add_option("--data", flags_.data,
                  "A data set's folder or archive, or your own table, npz, MAT, pictures or sounds")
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
      .add_option("--input", flags_.input,
                  "Samples without labels; for a graph or sequences, steps by inputs")
      ->type_name("FILE")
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

void Parser::takes_grid(CLI::App& command, const char* samples_help) {
  command.add_option("TARGET", flags_.target, "A run folder, or an experiment to train")
      ->required();
  reads_data(command, samples_help);
  command.add_option("--over", flags_.axes, "An axis of the grid; may be repeated")
      ->type_name("SECTION.KEY=A,B,C")
      ->allow_extra_args(false);
  command.add_option("--out", flags_.out, "The folder for its points")->type_name("FOLDER");
  command.add_flag("--resume", flags_.resume, "Not needed: it always goes on where it stopped");
}

void Parser::takes_liberty(CLI::App& command) {
  CLI::Option* file = command.add_option("--liberty", flags_.liberty,
                                         "Sets cost.liberty, the cells to synthesize to");
  command
      .add_option("--pdk", flags_.liberty,
                  "The same for a whole kit: corners, RAM macros and outlines")
      ->type_name("FOLDER")
      ->excludes(file->type_name("FILE"));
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

}  // namespace neuristor
