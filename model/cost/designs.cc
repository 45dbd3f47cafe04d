#include "model/cost/designs.h"

#include <algorithm>
#include <cmath>

#include "model/base/parallel.h"

namespace neuristor {
namespace {

constexpr double kuJPerMilliwattMicrosecond = 1e-3;
constexpr double kuJPerPicojoule = 1e-6;
constexpr double kCellsPerTile = double{kTileSize} * kTileSize;

Part absent(const char* name, const char* why, const std::string& basis = "estimated") {
  return {name, 0, 0, basis + ": " + why};
}

double total(const std::vector<Part>& parts, double Part::* figure, Bound bound) {
  double sum = 0;
  for (const Part& part : parts)
    sum += part.*figure * std::pow(part.spread, static_cast<int>(bound));
  return sum;
}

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

double adcs_of(const Tile& tile, const Technology& technology) {
  return std::min<double>(tile.slots(), technology.adcs_per_tile);
}

// The tiles and their periphery. A row is driven for `read_us`, and a column is sensed while its
// layer converts.
template <typename Duration>
std::vector<Part> array_parts(const CostBasis& basis, const Design& design, Duration read_us,
                              bool converts) {
  const Technology& technology = basis.technology;
  ArrayWork work{.powered_us = design.tiles * design.latency_ms * 1e3};
  double cells_uJ = 0;
  for (int index = 0; const LayerReads& layer : basis.activity.layers) {
    const TiledMatrix& tiles = basis.chip.layers[index++].tiles;
    cells_uJ += layer.tile_mW * read_us(tiles) * kuJPerMilliwattMicrosecond;
    work.cell_pC += layer.tile_mA * read_us(tiles) * 1e3;
    if (!converts) continue;
    work.driven_rows += layer.driven_rows;
    work.word_line_cells += layer.word_line_cells;
    for (const Tile& tile : tiles.tiles) {
      work.sensing_us += layer.reads * adcs_of(tile, technology) *
                         conversion_us(technology, basis.converters, tiles);
    }
  }
  const ArrayEnergy energy =
      array_energy(work, technology.periphery, technology.chip.node_nm, technology.chip.supply_V);
  const TileSize size = basis.chip.layers[0].tiles.size;
  const auto part = [&](const char* name, double pJ, const std::string& how) {
    return Part{name, 0, pJ * kuJPerPicojoule, "estimated: " + how, technology.spreads.analog};
  };
  return {
      {"tiles", design.tiles * technology.tile_area_mm2 * size.rows * size.columns / kCellsPerTile,
       cells_uJ,
       std::string("simulated: G V^2 of the cells; their area follows a ") +
           (technology.are_measured({"chip.tile_area_mm2"}) ? "measured tile" : "published tile"),
       technology.spreads.analog},
      part("word_lines", energy.word_lines_pJ,
           converts ? "charged for each row that is driven" : "they stay on"),
      part("drivers", std::max(0.0, energy.drivers_pJ - (cells_uJ / kuJPerPicojoule)),
           "the rest of what the cells' current takes from the supply, and the rows' switching"),
      part("sensing", energy.sensing_pJ,
           converts ? "the bias before each ADC, while it converts"
                    : "none; a column's current goes straight to its synapse"),
      part("static", energy.static_pJ, "each tile's references and leakage")};
}

// A converter takes energy only while it converts.
Part converters_part(const CostBasis& basis, double rows_per_dac) {
  const Technology& technology = basis.technology;
  const double adc_growth = technology.adc.growth(basis.converters.adc_bits);
  const double dac_growth = technology.dac.growth(basis.converters.dac_bits);
  Part part{"converters", 0, 0, "estimated: a survey of published ADCs, and the simulated reads",
            technology.spreads.converters};
  if (technology.are_measured({"adc.area_mm2", "adc.conversion_pJ"}))
    part.basis = "estimated: your measured ADC, a model of the DACs, and the simulated reads";
  if (technology.are_measured(
          {"adc.area_mm2", "adc.conversion_pJ", "dac.area_mm2", "dac.conversion_pJ"}) &&
      adc_growth == 1 && dac_growth == 1) {
    part.basis = "measured: your converters, and the simulated reads";
    part.spread = 1;
  }
  for (int index = 0; const MappedLayer& layer : basis.chip.layers) {
    const double reads = basis.activity.layers[index++].reads;
    for (const Tile& tile : layer.tiles.tiles) {
      const double dacs = std::ceil(tile.rows() / rows_per_dac);
      part.area_mm2 += (adcs_of(tile, technology) * technology.adc.area_mm2 * adc_growth) +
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
    return absent("neurons", "not counted; only MIF neurons have an analog model");
  int neurons = 0;
  for (const Population& layer : basis.graph.layers) neurons += layer.size;
  const double capacitance_fF = neurons * basis.graph.analog_neurons->circuit.capacitance_pF * 1e3;
  return {"neurons", capacitance_fF / basis.technology.capacitor_fF_per_um2 * 1e-6,
          basis.activity.neuron_uJ,
          "estimated: the capacitors' area, and the simulated G V^2 of the memristors",
          basis.technology.spreads.analog};
}

void add_analog_parts(Design& design, Part converters, Part neurons,
                      const std::string& basis = "estimated") {
  design.parts.insert(
      design.parts.end(),
      {std::move(converters), std::move(neurons),
       absent("memory", "none; the neurons hold their own state", basis),
       absent("writes", "not counted; the tiles are programmed from outside", basis)});
}

}  // namespace

double Design::area_mm2(Bound bound) const { return total(parts, &Part::area_mm2, bound); }

double Design::energy_uJ(Bound bound) const { return total(parts, &Part::energy_uJ, bound); }

Part scaled_to_chip(Part part, const Process& cells, const Technology& technology) {
  const NodeScaling scaling(cells, technology.chip);
  part.area_mm2 *= scaling.area;
  part.energy_uJ *= scaling.energy;
  if (scaling.area == 1 && scaling.energy == 1) return part;
  part.spread *= technology.spreads.scaling;
  if (part.basis.starts_with("simulated")) part.basis.replace(0, part.basis.find(':'), "scaled");
  return part;
}

double conversion_us(const Technology& technology, const ConverterSettings& converters,
                     const TiledMatrix& layer) {
  return columns_us(technology, converters, layer.tiles.front().slots());
}

Design analog_design(const CostBasis& basis) {
  Design design{analog_tile_count(basis),
                basis.activity.steps * basis.graph.step_us / 1e3,
                "simulated: the network's steps, in real time",
                {}};
  design.parts =
      array_parts(basis, design, [&](const TiledMatrix&) { return basis.graph.step_us; }, false);
  add_analog_parts(design, absent("converters", "none"), analog_neurons_part(basis));
  return design;
}

Design mixed_signal_design(const CostBasis& basis) {
  double slowest_us = 0;  // The layers convert at the same time.
  for (int index = 0; const MappedLayer& layer : basis.chip.layers) {
    const Tile& tile = layer.tiles.tiles.front();
    slowest_us = std::max(slowest_us, basis.activity.layers[index++].reads *
                                          serial_product_us(basis, tile.rows(), tile.slots()));
  }
  Design design{basis.chip.tile_count(),
                ((basis.activity.steps * basis.graph.step_us) + slowest_us) / 1e3,
                "estimated: the same, and the conversions of the slowest layer",
                {}};
  design.parts =
      array_parts(basis, design, [&](const TiledMatrix&) { return basis.graph.step_us; }, true);
  add_analog_parts(design, converters_part(basis, basis.technology.rows_per_serial_dac),
                   analog_neurons_part(basis));
  return design;
}

Design digital_design(const CostBasis& basis, const CoreCost& core) {
  Design design{basis.chip.tile_count(),
                core.cycles / core.clock_MHz / 1e3,
                "simulated: the core's cycles from a sample's first event to its class, as a mean",
                {}};
  design.parts = array_parts(
      basis, design,
      [&](const TiledMatrix& layer) {
        return conversion_us(basis.technology, basis.converters, layer);
      },
      true);
  design.parts.push_back(converters_part(basis, 1));
  for (const Part& part : core.parts)
    design.parts.push_back(scaled_to_chip(part, core.process, basis.technology));
  return design;
}

double idle_power_mW(const CostBasis& basis, const CoreCost& core) {
  const Technology& technology = basis.technology;
  return (core.idle_power_mW * NodeScaling(core.process, technology.chip).energy) +
         (basis.chip.tile_count() * technology.periphery.static_uA * technology.chip.supply_V *
          1e-3);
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
  Design design{static_cast<int>(tiles),
                latency_ms,
                "published: the synapse's time constant",
                {{"tiles", tiles * technology.tile_area_mm2, power_mW * latency_ms, "published"}}};
  add_analog_parts(design, absent("converters", "none", "published"),
                   absent("neurons", "not counted by the paper", "published"), "published");
  return design;
}

Design paper_mixed_signal_design(const CostBasis& basis) {
  const Technology& technology = basis.technology;
  Design design = paper_analog_design(basis);
  const double tiles_mW = design.power_mW();
  design.latency_ms += basis.graph.steps * serial_product_us(basis, kTileSize, kTileSize / 2) / 1e3;
  design.latency_basis = "published: the same, and a whole tile's conversions in each step";
  const double adcs = design.tiles * technology.adcs_per_tile *
                      technology.paper_adc.growth(basis.converters.adc_bits);
  const double adc_mW = technology.paper_adc.conversion_pJ * technology.converter_clock_MHz * 1e-3;
  design.parts[0].energy_uJ = tiles_mW * design.latency_ms;
  design.parts[1] = {"converters", adcs * technology.paper_adc.area_mm2,
                     adcs * adc_mW * design.latency_ms,
                     "published: ADCs that are always on, and no DACs"};
  return design;
}

}  // namespace neuristor
