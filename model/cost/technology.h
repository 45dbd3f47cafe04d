// The constants that cost rests on. model/cost/technology.toml has their values and sources.
#pragma once

#include <cmath>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "model/cost/periphery.h"
#include "model/cost/ram_macros.h"

namespace neuristor {

// At `bits`. Each further bit multiplies the area and the energy by `per_bit`.
struct ConverterModel {
  double bits = 0;
  double area_mm2 = 0;
  double conversion_pJ = 0;
  double per_bit = 2;

  [[nodiscard]] double growth(int wanted_bits) const {
    return std::pow(per_bit, wanted_bits - bits);
  }
};

// Lengths are for a core that has not been placed.
struct WireModel {
  double fF_per_um = 0;
  double utilisation = 0;      // The part of the rows that synthesized cells fill.
  double pitches = 0;          // The length of a net with one sink, in the side of a mean cell.
  double fanout_exponent = 0;  // It grows with this power of its sinks.
  double far_share = 0;        // Of the core's side, which a net of a RAM or a port adds.
};

// A figure may be so many times higher or lower than its estimate.
struct Spreads {
  double logic = 1;
  double ram = 1;
  double scaling = 1;  // On top of those two, from one node to another.
  double analog = 1;
  double converters = 1;
  double quick = 1;  // On top of all the core's.
};

struct SourcedConstant {
  std::string key;
  double value = 0;
  std::string basis;
  std::string source;
};

struct Process {
  double node_nm = 0;
  double supply_V = 0;
};

// Area goes with the square of the node, and energy with the node and the square of the supply.
struct NodeScaling {
  NodeScaling(const Process& from, const Process& to)
      : length(to.node_nm / from.node_nm),
        area(length * length),
        energy(length * std::pow(to.supply_V / from.supply_V, 2)) {}

  double length;
  double area;
  double energy;
};

// Of the built-in cells and of the RAM model.
inline constexpr Process kFittedProcess{130, 1.2};

struct Technology {
  Process chip;
  double capacitor_fF_per_um2 = 0;
  double tile_area_mm2 = 0;
  PeripheryModel periphery;

  ConverterModel adc;
  ConverterModel dac;
  double adcs_per_tile = 0;
  double converter_clock_MHz = 0;
  double rows_per_serial_dac = 0;

  double driver_headroom_V = 0;
  double line_fF_per_cell = 0;
  double endurance_pulses = 0;

  // What MEMprop assumes in place of a run.
  ConverterModel paper_adc;
  double paper_cell_mV = 0;
  double paper_cell_kohm = 0;
  double paper_active_fraction = 0;

  std::filesystem::path liberty;  // A file or a folder. If empty, the built-in cells.
  double cell_node_nm = 0;        // 0 unless it was given.
  RamModel ram;
  WireModel wires;
  Spreads spreads;

  std::vector<SourcedConstant> sources;

  // Whether each is a figure that the user measured.
  [[nodiscard]] bool are_measured(std::initializer_list<std::string_view> keys) const;
};

}  // namespace neuristor
