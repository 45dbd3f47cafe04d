#include "neuristor/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <memory>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/parallel.h"
#include "neuristor/base/text.h"
#include "neuristor/cli/summaries.h"
#include "neuristor/flow/commands.h"
#include "neuristor/flow/neuron_response.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

constexpr int kMostSamples = 1'000'000'000;

// The values of all flags. Each command declares those that it takes.
struct Flags {
  bool json = false;
  int threads = available_threads();
  std::vector<std::string> sets;
  std::optional<std::string> seed;
  std::optional<std::string> data;
  std::optional<std::string> samples;
  std::string target;
  std::string out;
  bool resume = false;
  bool force = false;
  std::string level = "float";
  int first = 0;
  std::string rtl;
  std::string waves;
  double alpha_uA = 0;

  [[nodiscard]] std::vector<std::string> overrides() const {
    std::vector<std::string> all = sets;
    if (seed) all.push_back("seed=" + *seed);
    if (data) all.push_back("data.path=" + fs::absolute(*data).string());
    return all;
  }

  [[nodiscard]] std::optional<int> sample_count() const {
    if (!samples) return std::nullopt;
    if (lower_case(*samples) == "all") return 0;
    int count = 0;
    const char* end = samples->data() + samples->size();
    if (std::from_chars(samples->data(), end, count).ptr != end || count < 1 ||
        count > kMostSamples) {
      throw Error("--samples is {}, expected all or a whole number from 1 to {}", *samples,
                  kMostSamples);
    }
    return count;
  }

  [[nodiscard]] RunRequest request() const {
    RunRequest request{target, overrides(), out, resume, force};
    if (const std::optional<int> count = sample_count()) {
      request.overrides.push_back(fmt::format("data.samples={}", *count));
    }
    return request;
  }

  [[nodiscard]] RunQuery query() const { return {target, overrides(), sample_count()}; }

  [[nodiscard]] Level chosen_level() const {
    const auto* found = std::ranges::find(kLevelNames, lower_case(level));
    if (found == kLevelNames.end()) {
      throw Error("--level is {}, expected one of: {}", level, fmt::join(kLevelNames, ", "));
    }
    return static_cast<Level>(found - kLevelNames.begin());
  }

  [[nodiscard]] Experiment bare_experiment() const {
    Experiment experiment;
    for (const std::string& assignment : overrides()) apply_override(experiment, assignment);
    check_experiment(experiment);
    return experiment;
  }
};

class Parser {
 public:
  Parser();
  [[nodiscard]] std::optional<Invocation> parse(std::span<char*> arguments);

 private:
  using Execute = Json (*)(const Flags&, const Context&);
  using Summarise = std::string (*)(const Json&);

  CLI::App& add_command(const char* name, const char* purpose, Execute execute,
                        Summarise summarise);
  void reads_data(CLI::App& command, const char* samples_help);
  void makes_run(CLI::App& command);
  void uses_run(CLI::App& command, const char* samples_help);
  void takes_level(CLI::App& command);
  [[nodiscard]] std::string explain(const CLI::ParseError& failure) const;

  CLI::App app_{"Trains memristive spiking networks, maps them to crossbars, and checks their RTL.",
                "neuristor"};
  Flags flags_;
  std::optional<Invocation> invocation_;
};

Parser::Parser() {
  app_.set_version_flag("--version", "neuristor " NEURISTOR_VERSION);
  app_.require_subcommand(1);
  app_.footer(
      fmt::format("Bundled experiments: {}\nExit status: 0 done, 1 a check failed, 2 bad input.",
                  fmt::join(bundled_experiments(), ", ")));

  makes_run(add_command(
      "run", "Train, map, evaluate each level, and verify the RTL",
      [](const Flags& flags, const Context& context) {
        return run_command(flags.request(), context);
      },
      summarise_run));

  makes_run(add_command(
      "train", "Train the float network",
      [](const Flags& flags, const Context& context) {
        return train_command(flags.request(), context);
      },
      summarise_train));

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

  CLI::App& verify = add_command(
      "verify", "Check the RTL against the golden model on every clock edge",
      [](const Flags& flags, const Context& context) {
        return verify_command(flags.query(), {flags.first, flags.rtl, flags.waves}, context);
      },
      summarise_verify);
  uses_run(verify, "Test images (default: verify.samples)");
  verify.add_option("--first", flags_.first, "The first test image, from 0")
      ->check(CLI::Range(0, kMostSamples).description(""));
  verify.add_option("--rtl", flags_.rtl, "Check this copy of the rtl folder")->type_name("FOLDER");
  verify
      .add_option("--waves", flags_.waves,
                  "Write the cycles before a mismatch, or else the first ones")
      ->type_name("FILE.vcd|FILE.fst");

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

CLI::App& Parser::add_command(const char* name, const char* purpose, Execute execute,
                              Summarise summarise) {
  constexpr int kMostThreads = 1024;
  CLI::App& command = *app_.add_subcommand(name, purpose);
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
                   .threads = flags_.threads};
  });
  return command;
}

void Parser::reads_data(CLI::App& command, const char* samples_help) {
  command.add_option("--data", flags_.data, "The data set's folder or archive")->type_name("PATH");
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

// CLI11 reports a misspelt name as something missing or left over, and suggests nothing.
std::string Parser::explain(const CLI::ParseError& failure) const {
  const std::vector<CLI::App*> chosen = app_.get_subcommands();
  const std::vector<std::string> unknown = app_.remaining(true);
  std::vector<std::string> names;
  if (chosen.empty()) {
    for (const CLI::App* command : app_.get_subcommands({})) names.push_back(command->get_name());
    if (unknown.empty())
      return fmt::format("name a command: {}; see --help", fmt::join(names, ", "));
    return fmt::format("unknown command {}; did you mean {}?", unknown[0],
                       nearest(unknown[0], names));
  }
  if (unknown.empty() || !unknown[0].starts_with("--")) {
    return fmt::format("{}; see neuristor {} --help", failure.what(), chosen[0]->get_name());
  }
  for (const CLI::Option* option : chosen[0]->get_options()) names.push_back(option->get_name());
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
