#include "model/store/technology_file.h"

#include <algorithm>
#include <array>

#include "model/base/bundled.h"
#include "model/base/error.h"
#include "model/frontend/toml/toml_file.h"

namespace neuristor {
namespace {

std::vector<Key> keys_of(Technology& technology, std::string& liberty) {
  const auto constant = [](const char* name, double& value, double lowest = 0) {
    return Key{name, Stage::kEvaluation, &value, lowest, 1e9};
  };
  constexpr double kTiny = 1e-3;  // For those that divide.
  RamModel& ram = technology.ram;
  PeripheryModel& periphery = technology.periphery;
  WireModel& wires = technology.wires;
  Spreads& spreads = technology.spreads;
  return {
      constant("chip.node_nm", technology.chip.node_nm, kTiny),
      constant("chip.supply_V", technology.chip.supply_V, kTiny),
      constant("chip.capacitor_fF_per_um2", technology.capacitor_fF_per_um2, kTiny),
      constant("chip.tile_area_mm2", technology.tile_area_mm2),
      constant("periphery.word_line_fF_per_cell", periphery.word_line_fF_per_cell),
      constant("periphery.driver_fF", periphery.driver_fF),
      constant("periphery.sensing_uA", periphery.sensing_uA),
      constant("periphery.static_uA", periphery.static_uA),
      {"adc.per_bit", Stage::kEvaluation, &technology.adc.per_bit, 1, 8},
      {"adc.bits", Stage::kEvaluation, &technology.adc.bits, 1, 32},
      constant("adc.area_mm2", technology.adc.area_mm2),
      constant("adc.conversion_pJ", technology.adc.conversion_pJ),
      constant("adc.per_tile", technology.adcs_per_tile, 1),
      constant("adc.clock_MHz", technology.converter_clock_MHz, 1),
      {"dac.bits", Stage::kEvaluation, &technology.dac.bits, 1, 32},
      constant("dac.area_mm2", technology.dac.area_mm2),
      constant("dac.conversion_pJ", technology.dac.conversion_pJ),
      constant("dac.serial_rows", technology.rows_per_serial_dac, 1),
      constant("write.headroom_V", technology.driver_headroom_V),
      constant("write.line_fF_per_cell", technology.line_fF_per_cell),
      {"write.endurance_pulses", Stage::kEvaluation, &technology.endurance_pulses, 1, 1e15},
      constant("paper.adc_area_mm2", technology.paper_adc.area_mm2),
      constant("paper.adc_conversion_pJ", technology.paper_adc.conversion_pJ),
      constant("paper.cell_mV", technology.paper_cell_mV),
      constant("paper.cell_kohm", technology.paper_cell_kohm, kTiny),
      {"paper.active_fraction", Stage::kEvaluation, &technology.paper_active_fraction, 0, 1},
      {"cells.liberty", Stage::kEvaluation, &liberty},
      constant("cells.node_nm", technology.cell_node_nm, kTiny),
      constant("ram.bit_um2", ram.bit_um2),
      constant("ram.column_um2", ram.column_um2),
      constant("ram.row_um2", ram.row_um2),
      constant("ram.fixed_um2", ram.fixed_um2),
      {"ram.column_share", Stage::kEvaluation, &ram.column_share, 0, 1},
      constant("ram.control_bits", ram.control_bits),
      constant("ram.bit_leakage_pW", ram.bit_leakage_pW),
      constant("ram.bit_access_pJ", ram.bit_access_pJ),
      constant("ram.reference_bits", ram.reference_bits, 1),
      constant("ram.access_ns", ram.access_ns),
      constant("ram.setup_ns", ram.setup_ns),
      constant("ram.enable_setup_ns", ram.enable_setup_ns),
      constant("ram.slow_factor", ram.slow_factor, 1),
      {"ram.flip_flop_bits", Stage::kEvaluation, &ram.flip_flop_bits, 0, 1 << 16},
      {"wires.fF_per_um", Stage::kEvaluation, &wires.fF_per_um, 0, 10},
      {"wires.utilisation", Stage::kEvaluation, &wires.utilisation, 0.1, 0.85},
      {"wires.pitches", Stage::kEvaluation, &wires.pitches, 0, 100},
      {"wires.fanout_exponent", Stage::kEvaluation, &wires.fanout_exponent, 0, 2},
      {"wires.far_share", Stage::kEvaluation, &wires.far_share, 0, 2},
      constant("range.logic", spreads.logic, 1),
      constant("range.ram", spreads.ram, 1),
      constant("range.scaling", spreads.scaling, 1),
      constant("range.analog", spreads.analog, 1),
      constant("range.converters", spreads.converters, 1),
      constant("range.quick", spreads.quick, 1),
  };
}

SourcedConstant read_constant(const Key& key, const toml::node& node, const std::string& place) {
  SourcedConstant constant{.key = key.name, .basis = "estimated", .source = place};
  if (const toml::table* table = node.as_table()) {
    const std::vector<std::string> bases{"published", "measured", "simulated", "scaled",
                                         "estimated"};
    const Choice basis{bases, {}, [&](int index) { constant.basis = bases[index]; }};
    Key value = key;
    value.name += ".value";
    const std::vector<Key> members{value,
                                   {key.name + ".basis", key.stage, basis},
                                   {key.name + ".source", key.stage, &constant.source}};
    for (const auto& [name, member] : *table) {
      assign(find_key(members, fmt::format("{}.{}", key.name, name.str()), place), member, place);
    }
    if (!table->contains("value")) throw Error("{}: {} has no value", place, key.name);
  } else {
    assign(key, node, place);
  }
  constant.value = *std::get<double*>(key.target);
  return constant;
}

void scale(RamModel& ram, const NodeScaling& scaling) {
  for (double* um2 : {&ram.bit_um2, &ram.column_um2, &ram.row_um2, &ram.fixed_um2})
    *um2 *= scaling.area;
  for (double* energy : {&ram.bit_access_pJ, &ram.bit_leakage_pW}) *energy *= scaling.energy;
  for (double* ns : {&ram.access_ns, &ram.setup_ns, &ram.enable_setup_ns}) *ns *= scaling.length;
}

}  // namespace

Technology load_technology(const std::filesystem::path& changes, const Process& cells) {
  Technology technology;
  read_technology(bundled("model/cost/technology.toml"), technology);
  technology.cell_node_nm = 0;  // It is given only if the user gives it.
  scale(technology.ram, {kFittedProcess, cells});
  if (!changes.empty()) read_technology(changes, technology);
  return technology;
}

void read_technology(const std::filesystem::path& path, Technology& technology) {
  const toml::table file = parse_file(path);
  std::string liberty;
  const std::vector<Key> keys = keys_of(technology, liberty);
  for (const auto& [name, node] : flatten(file)) {
    const std::string place = fmt::format("{}:{}", path.string(), node->source().begin.line);
    const Key& key = find_key(keys, name, place);
    if (std::holds_alternative<std::string*>(key.target)) {
      assign(key, *node, place);
      technology.liberty = std::filesystem::absolute(path).parent_path() / liberty;
      continue;
    }
    std::erase_if(technology.sources,
                  [&](const SourcedConstant& old) { return old.key == key.name; });
    technology.sources.push_back(read_constant(key, *node, place));
    // The paper's designs take a user's ADC too. The project's own file names the paper's after it.
    if (key.name == "adc.area_mm2") technology.paper_adc.area_mm2 = technology.adc.area_mm2;
    if (key.name == "adc.conversion_pJ")
      technology.paper_adc.conversion_pJ = technology.adc.conversion_pJ;
  }
  technology.paper_adc.bits = technology.adc.bits;
}

}  // namespace neuristor
