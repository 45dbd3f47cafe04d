#include "sim/flow/run/learning_cost.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "model/cost/write_cost.h"
#include "model/golden/core_variant.h"
#include "sim/flow/hardware/core_synthesis.h"

namespace neuristor {
namespace {

int bits_for(int count) {
  return std::max(1, static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1))));
}

// A pulse charges its weight's columns through all the tiles, and each row that it reaches in one.
double line_cells_of(const ErrorTriggeredLearner& plasticity, int layer) {
  const TiledMatrix& tiles = *plasticity.tiles(layer).matrix();
  const Tile& first = tiles.tiles.front();
  const int cells_pulsed = first.mapping == Mapping::kBalanced ? 2 : 1;
  const std::int64_t row_pulses = plasticity.wear(layer).device_pulses / cells_pulsed;
  return static_cast<double>(
      (plasticity.counts(layer).column_pulses * cells_pulsed * tiles.inputs) +
      (row_pulses * first.columns()));
}

// The RAMs are those of a core that is fitted to the network.
void add_rams(const ErrorTriggeredLearner& plasticity, int lanes, WriteActivity& activity) {
  CoreVariant core{.formats = {}, .row_bits = 5};
  core.lane_bits = std::countr_zero(static_cast<unsigned>(lanes));
  Word carry_words = 0;
  for (int layer = 0; layer < plasticity.layer_count(); ++layer) {
    const LayerScale& scale = plasticity.scale(layer);
    const RamTraffic& traffic = plasticity.traffic(layer);
    core.row_bits = std::max(core.row_bits, bits_for(scale.shape.rows()));
    carry_words += core.carry_words(scale.shape.rows(), scale.shape.columns);
    activity.carries.accesses += 2 * static_cast<double>(traffic.carry_updates);
    activity.row_lists.accesses +=
        static_cast<double>(traffic.list_reads) +
        (static_cast<double>(traffic.listed_groups) * scale.row_sets_per_pass);
  }
  const int group_bits = core.row_bits - core.lane_bits;
  activity.row_lists = {1, power_of_2(bits_for(plasticity.layer_count()) + 1 + group_bits),
                        group_bits + (lanes * (spec::kPulseCountBits + 1)),
                        activity.row_lists.accesses};
  if (plasticity.rule().carry_bits == 0) return;
  core.fit_carries(carry_words);
  activity.carries = {core.carry_banks, power_of_2(core.carry_bank_bits),
                      lanes * plasticity.rule().carry_bits, activity.carries.accesses};
}

}  // namespace

Json learning_cost(const ErrorTriggeredLearner& plasticity, int samples,
                   const Experiment& experiment) {
  const Technology technology = technology_of(experiment);
  const DeviceSettings& device = experiment.tiles.device;
  const WearReport wear = plasticity.total_wear();
  WriteActivity activity{.cells_uJ = wear.energy_uJ};
  for (int layer = 0; layer < plasticity.layer_count(); ++layer)
    activity.line_cells += line_cells_of(plasticity, layer);
  if (plasticity.rule().has_whole_pulses) add_rams(plasticity, experiment.core.lanes, activity);
  const Design writes{.latency_basis = {},
                      .parts = write_parts(activity, samples, device, technology)};

  const double own_endurance = device.imperfections.endurance_pulses;
  const double endurance = own_endurance > 0 ? own_endurance : technology.endurance_pulses;
  Json cost{{"energy_per_sample_uJ", writes.energy_uJ()},
            {"ram_mm2", writes.area_mm2()},
            {"carry_ram_bits", activity.carries.bits()},
            {"node_nm", technology.node_nm},
            {"endurance_pulses", endurance}};
  if (wear.worst_cell_pulses > 0)
    cost["lifetime_samples"] = endurance * samples / static_cast<double>(wear.worst_cell_pulses);
  for (const Part& part : writes.parts) {
    cost["parts"][part.name] = {
        {"area_mm2", part.area_mm2}, {"energy_uJ", part.energy_uJ}, {"basis", part.basis}};
  }
  return cost;
}

}  // namespace neuristor
