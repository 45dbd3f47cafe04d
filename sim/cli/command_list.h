// The program's commands, each with its options. --help lists them in this order.
#pragma once

#include "sim/cli/parser.h"

namespace neuristor {

void add_flow_commands(Parser& parser);
void add_sweep_and_export(Parser& parser);
void add_hardware_commands(Parser& parser);
void add_data_command(Parser& parser);
void add_import_command(Parser& parser);
void add_device_commands(Parser& parser);

}  // namespace neuristor
