// The constants that cost rests on. model/cost/technology.toml has their values and sources.
#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace neuristor {

// At `bits`. Area and energy double with each further bit.
struct ConverterModel {
  double bits = 0;
  double area_mm2 = 0;
  double conversion_pJ = 0;

  [[nodiscard]] double growth(int wanted_bits) const { return std::exp2(wanted_bits - bits); }
};

// A macro with one read port and one write port, in the node of the cells.
struct RamModel {
  double bit_um2 = 0;
  double column_um2 = 0;
  double row_um2 = 0;
  double bit_access_pJ = 0;  // In a macro of `reference_bits`.
  double reference_bits = 0;
  double access_ns = 0;
  double setup_ns = 0;
  double supply_V = 0;

  [[nodiscard]] double area_um2(std::int64_t words, int bits) const {
    const auto rows = static_cast<double>(words);
    return (rows * bits * bit_um2) + (bits * column_um2) + (rows * row_um2);
  }
  // Its wires grow with the root of its size.
  [[nodiscard]] double access_pJ(std::int64_t words, int bits) const {
    return bits * bit_access_pJ * std::sqrt(static_cast<double>(words * bits) / reference_bits);
  }
};

struct SourcedConstant {
  std::string key;
  double value = 0;
  std::string basis;  // "published", "measured" or "estimated".
  std::string source;
};

struct Technology {
  double node_nm = 0;
  double supply_V = 0;
  double capacitor_fF_per_um2 = 0;
  double tile_area_mm2 = 0;

  ConverterModel adc;
  ConverterModel dac;
  double adcs_per_tile = 0;
  double converter_clock_MHz = 0;
  double rows_per_serial_dac = 0;

  double driver_headroom_V = 0;
  double line_fF_per_cell = 0;
  double endurance_pulses = 0;

  // What MEMprop assumes in place of a run.
  double paper_cell_mV = 0;
  double paper_cell_kohm = 0;
  double paper_active_fraction = 0;

  std::filesystem::path liberty;
  double cell_node_nm = 0;
  RamModel ram;

  std::vector<SourcedConstant> sources;
};

}  // namespace neuristor
