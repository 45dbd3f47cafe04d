#include "model/cost/designs.h"
#include "model/base/parallel.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

constexpr double kuJPerMilliwattMicrosecond = 1e-3;
constexpr double kuJPerPicojoule = 1e-6;
constexpr double kCellsPerTile = double{kTileSize} * kTileSize;

Part absent(const char* name, const char* why) { return {name, 0, 0, why}; }

// A successive-approximation converter takes longer with each bit.
double columns_us(const Technology& technology, const ConverterSettings& converters,
                  int column_pairs) {
  return std::ceil(column_pairs / technology.adcs_per_tile) * converters.adc_bits /
         technology.adc.bits / technology.converter_clock_MHz;
}

double serial_product_us(const CostBasis& basis, int rows, int column_pairs) {
  const Technology& technology = basis.technology;
  return (std::min<double>(rows, technology.rows_per_serial_dac) * basis.converters.dac_bits /
          technology.converter_clock_MHz) +
         columns_us(technology, basis.converters, column_pairs);
}

// With nothing to hold its inputs, an analog convolution needs its kernel once for each position.
// Copies that are small enough share a tile, along its diagonal.
int analog_tile_count(const CostBasis& basis) {
  int count = 0;
  for (int index = 0; const TileMatrix& matrix : basis.graph.matrices) {
    const TiledMatrix& layer = basis.chip.layers[index++].tiles;
    for (const Tile& tile : layer.tiles) {
      count += parts_of(matrix.positions, std::min(layer.size.rows / tile.rows(),
                                                   layer.size.columns / tile.columns()));
    }
  }
  return count;
}

template <typename Duration>
Part tiles_part(const CostBasis& basis, int tiles, Duration read_us) {
  double energy_uJ = 0;
  for (int index = 0; const LayerReads& layer : basis.activity.layers) {
    energy_uJ +=
        layer.tile_mW * read_us(basis.chip.layers[index++].tiles) * kuJPerMilliwattMicrosecond;
  }
  const TileSize size = basis.chip.layers[0].tiles.size;
  const double scale = size.rows * size.columns / kCellsPerTile;
  return {
      "tiles", tiles * basis.technology.tile_area_mm2 * scale, energy_uJ,
      scale == 1
          ? "area published; energy from the measured G V^2"
          : "area estimated, from the cells of a published tile; energy from the measured G V^2"};
}

// A converter takes energy only while it converts.
Part converters_part(const CostBasis& basis, double rows_per_dac) {
  const Technology& technology = basis.technology;
  const double adc_growth = technology.adc.growth(basis.converters.adc_bits);
  const double dac_growth = technology.dac.growth(basis.converters.dac_bits);
  Part part{"converters", 0, 0, "estimated, from a published ADC and the measured reads"};
  for (int index = 0; const MappedLayer& layer : basis.chip.layers) {
    const double reads = basis.activity.layers[index++].reads;
    for (const Tile& tile : layer.tiles.tiles) {
      const double adcs = std::min<double>(tile.slots(), technology.adcs_per_tile);
      const double dacs = std::ceil(tile.rows() / rows_per_dac);
      part.area_mm2 += (adcs * technology.adc.area_mm2 * adc_growth) +
                       (dacs * technology.dac.area_mm2 * dac_growth);
      part.energy_uJ += reads * kuJPerPicojoule *
                        ((tile.slots() * technology.adc.conversion_pJ * adc_growth) +
                         (tile.rows() * technology.dac.conversion_pJ * dac_growth));
    }
  }
  return part;
}

Part analog_neurons_part(const CostBasis& basis) {
  if (!basis.graph.analog_neurons)
    return absent("neurons", "not counted: only MIF neurons have an analog model");
  int neurons = 0;
  for (const Population& layer : basis.graph.layers) neurons += layer.size;
  const double capacitance_fF = neurons * basis.graph.analog_neurons->circuit.capacitance_pF * 1e3;
  return {"neurons", capacitance_fF / basis.technology.capacitor_fF_per_um2 * 1e-6,
          basis.activity.neuron_uJ,
          "area estimated, of the capacitors; energy from the measured G V^2"};
}

std::vector<Part> analog_parts(Part tiles, Part converters, Part neurons) {
  return {std::move(tiles), std::move(converters), std::move(neurons),
          absent("memory", "none: the neurons hold their own state"),
          absent("writes", "not counted: the tiles are programmed from outside")};
}

Design real_time_design(const CostBasis& basis, int tiles) {
  return {tiles, basis.activity.steps * basis.graph.step_us / 1e3,
          "the network's steps, in real time",
          analog_parts(
              tiles_part(basis, tiles, [&](const TiledMatrix&) { return basis.graph.step_us; }),
              absent("converters", "none"), analog_neurons_part(basis))};
}

}  // namespace

double Design::area_mm2() const {
  double sum = 0;
  for (const Part& part : parts) sum += part.area_mm2;
  return sum;
}

double Design::energy_uJ() const {
  double sum = 0;
  for (const Part& part : parts) sum += part.energy_uJ;
  return sum;
}

NodeScaling::NodeScaling(const Technology& technology, double cell_supply_V)
    : area(std::pow(technology.node_nm / technology.cell_node_nm, 2)),
      energy(technology.node_nm / technology.cell_node_nm *
             std::pow(technology.supply_V / cell_supply_V, 2)) {}

double conversion_us(const Technology& technology, const ConverterSettings& converters,
                     const TiledMatrix& layer) {
  return columns_us(technology, converters, layer.tiles.front().slots());
}

Design analog_design(const CostBasis& basis) {
  return real_time_design(basis, analog_tile_count(basis));
}

Design mixed_signal_design(const CostBasis& basis) {
  Design design = real_time_design(basis, basis.chip.tile_count());
  design.parts[1] = converters_part(basis, basis.technology.rows_per_serial_dac);
  double slowest_us = 0;  // The layers convert at the same time.
  for (int index = 0; const MappedLayer& layer : basis.chip.layers) {
    const Tile& tile = layer.tiles.tiles.front();
    slowest_us = std::max(slowest_us, basis.activity.layers[index++].reads *
                                          serial_product_us(basis, tile.rows(), tile.slots()));
  }
  design.latency_ms += slowest_us / 1e3;
  design.latency_basis = "estimated: the same, and the conversions of the slowest layer";
  return design;
}

Design digital_design(const CostBasis& basis, const CoreCost& core) {
  Design design{basis.chip.tile_count(),
                core.cycles / core.clock_MHz / 1e3,
                "measured: the RTL's cycles from a sample's first event to its class, as a mean",
                {tiles_part(basis, basis.chip.tile_count(),
                            [&](const TiledMatrix& layer) {
                              return conversion_us(basis.technology, basis.converters, layer);
                            }),
                 converters_part(basis, 1)}};
  const NodeScaling scaling(basis.technology, core.supply_V);
  for (const Part& part : core.parts) {
    design.parts.push_back(
        {part.name, part.area_mm2 * scaling.area, part.energy_uJ * scaling.energy, part.basis});
  }
  return design;
}

Design paper_analog_design(const CostBasis& basis) {
  const Technology& technology = basis.technology;
  double cells = 0;
  for (const MappedLayer& layer : basis.chip.layers)
    cells += 2.0 * layer.tiles.inputs * layer.tiles.outputs;
  const double tiles = std::ceil(cells / kCellsPerTile);
  const double cell_mW = std::pow(technology.paper_cell_mV, 2) / technology.paper_cell_kohm * 1e-6;
  const double power_mW = cell_mW * kCellsPerTile * technology.paper_active_fraction * tiles;
  const double latency_ms = basis.graph.analog_neurons->synapse_tau_ms;
  return {
      static_cast<int>(tiles), latency_ms, "published: the synapse's time constant",
      analog_parts({"tiles", tiles * technology.tile_area_mm2, power_mW * latency_ms, "published"},
                   absent("converters", "none"), absent("neurons", "not counted by the paper"))};
}

Design paper_mixed_signal_design(const CostBasis& basis) {
  const Technology& technology = basis.technology;
  Design design = paper_analog_design(basis);
  const double tiles_mW = design.power_mW();
  design.latency_ms += basis.graph.steps * serial_product_us(basis, kTileSize, kTileSize / 2) / 1e3;
  design.latency_basis = "published: the same, and a whole tile's conversions in each step";
  const double adcs =
      design.tiles * technology.adcs_per_tile * technology.adc.growth(basis.converters.adc_bits);
  const double adc_mW = technology.adc.conversion_pJ * technology.converter_clock_MHz * 1e-3;
  design.parts[0].energy_uJ = tiles_mW * design.latency_ms;
  design.parts[1] = {"converters", adcs * technology.adc.area_mm2,
                     adcs * adc_mW * design.latency_ms,
                     "published: ADCs that are always on, and no DACs"};
  return design;
}

}  // namespace neuristor
