// Reads the arguments for a list of commands, and holds the options that several of them share.
#pragma once

#include <CLI/CLI.hpp>

#include "sim/cli/command_line.h"
#include "sim/cli/flags.h"

namespace neuristor {

class Parser {
 public:
  using Execute = Json (*)(const Flags&, const Context&);
  using Summarise = std::string (*)(const Json&);

  Parser();

  // Where options put their values.
  [[nodiscard]] Flags& flags() { return flags_; }

  CLI::App& add_command(const char* name, const char* purpose, Execute execute, Summarise summarise,
                        CLI::App* group = nullptr);
  CLI::App& add_group(const char* name, const char* purpose);

  void writes_file(CLI::App& command, const char* help);
  void reads_data(CLI::App& command, const char* samples_help);
  void makes_run(CLI::App& command);
  void uses_run(CLI::App& command, const char* samples_help);
  void takes_level(CLI::App& command);
  void takes_input(CLI::App& command);
  void checks_rtl(CLI::App& command);
  void takes_grid(CLI::App& command, const char* samples_help);
  void takes_liberty(CLI::App& command);

  [[nodiscard]] std::optional<Invocation> parse(std::span<char*> arguments);

 private:
  [[nodiscard]] std::string explain(const CLI::ParseError& failure) const;

  CLI::App app_{"Trains memristive spiking networks, maps them to crossbars, and checks their RTL.",
                "neuristor"};
  Flags flags_;
  std::optional<Invocation> invocation_;
};

}  // namespace neuristor
