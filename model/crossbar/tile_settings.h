// How weights become conductances, and on what.
#pragma once

#include <cstdint>
#include <optional>

#include "model/base/core_spec.h"
#include "model/crossbar/wires.h"
#include "model/device/device_settings.h"

namespace neuristor {

inline constexpr int kTileSize = 1 << spec::kTileRowBits;  // The usual one.

struct TileSize {
  int rows = kTileSize;
  int columns = kTileSize;
};

enum class Mapping : std::uint8_t {
  kBalanced,    // A weight is G+ - G-, from two cells.
  kUnbalanced,  // A weight is G - G_ref, where a tile's last column is its shared reference.
};

struct ProgrammingSettings {
  int max_writes = 5;
  double tolerance = 0.02;  // Relative to the target.
  bool selectors = true;
  bool compensate_wires = false;
  bool avoid_stuck_cells = false;
  bool compensate_drift = false;
};

struct CellPair {
  double plus_uS = 0;
  double minus_uS = 0;
};

struct TileSettings {
  double g_min_uS = 10;
  double g_max_uS = 100;
  double read_mV = 100;  // On a row of the first layer, for an input of 1.
  Mapping mapping = Mapping::kBalanced;
  int chip = 0;  // Which of the seed's chips.
  DeviceSettings device{};
  WireSettings wires{};
  ProgrammingSettings programming{};
  TileSize size{};
  std::optional<double> centre_uS{};  // Where both cells of a weight of 0 are, if not as usual.

  [[nodiscard]] ConductanceRange range() const { return {g_min_uS, g_max_uS}; }
  // The scale at which this weight spans the range.
  [[nodiscard]] double uS_per_weight(double largest_weight) const;
  // The two cells that hold a difference, as far as the range allows.
  [[nodiscard]] CellPair pair_for(double difference_uS) const;
};

// Throws an Error if it is empty.
void check_conductance_range(const TileSettings& settings);

// Throws an Error if the settings contradict one another or the device.
void check_tile_settings(const TileSettings& settings);

}  // namespace neuristor
