// The fully analog chip as a netlist for ngspice.
#pragma once

#include <span>
#include <string>

#include "model/backend/lanes/network_config.h"
#include "model/crossbar/wires.h"
#include "model/ir/mapping.h"

namespace neuristor {

// Every wire segment and linear cell is a resistor. Neuron N of layer L has the node v_L_N. The
// netlist runs one sample from rest, and prints the output voltages at the end of each step.
[[nodiscard]] std::string chip_to_spice(const NetworkConfig& circuit, const MappedNetwork& chip,
                                        const TileSettings& tiles, std::span<const float> inputs);

}  // namespace neuristor
