#include "sim/cli/command_line.h"

#include "sim/cli/command_list.h"

namespace neuristor {

std::optional<Invocation> parse_command_line(std::span<char*> arguments) {
  Parser parser;
  add_flow_commands(parser);
  add_sweep_and_export(parser);
  add_hardware_commands(parser);
  add_data_command(parser);
  add_import_command(parser);
  add_device_commands(parser);
  return parser.parse(arguments);
}

}  // namespace neuristor
