#include "sim/flow/run/learning_cost.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "model/cost/write_cost.h"
#include "sim/eda/estimate/core_rams.h"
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

// Only the capacities that shape these RAMs are needed, so the network need not fit any core.
void add_rams(const ErrorTriggeredLearner& plasticity, const CoreSettings& settings,
              WriteActivity& activity) {
  CoreVariant core =
      settings.fitted ? CoreVariant{.formats = {}, .layer_bits = 1, .row_bits = 5} : CoreVariant{};
  core.lane_bits = std::countr_zero(static_cast<unsigned>(settings.lanes));
  core.layer_bits = std::max(core.layer_bits, bits_for(plasticity.layer_count()));
  core.carry_bits = plasticity.rule().carry_bits;
  Word carry_words = 0;
  double carry_accesses = 0;
  double list_accesses = 0;
  for (int layer = 0; layer < plasticity.layer_count(); ++layer) {
    const LayerScale& scale = plasticity.scale(layer);
    const RamTraffic& traffic = plasticity.traffic(layer);
    core.row_bits = std::max(core.row_bits, bits_for(scale.shape.rows()));
    carry_words += core.carry_words(scale.shape.rows(), scale.shape.columns);
    carry_accesses += 2 * static_cast<double>(traffic.carry_updates);
    list_accesses += static_cast<double>(traffic.list_reads) +
                     (static_cast<double>(traffic.listed_groups) * scale.row_sets_per_pass);
  }
  core.fit_carries(carry_words);
  activity.carries = carry_rams(core);
  activity.carries.accesses = carry_accesses;
  activity.row_lists = row_list_ram(core);
  activity.row_lists.accesses = list_accesses;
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
  if (plasticity.rule().has_whole_pulses) add_rams(plasticity, experiment.core, activity);
  const Design writes{
      .latency_basis = {},
      .parts = write_parts(activity, samples, device, rams_of(experiment), technology)};

  const double own_endurance = device.imperfections.endurance_pulses;
  const double endurance = own_endurance > 0 ? own_endurance : technology.endurance_pulses;
  Json cost{{"energy_per_sample_uJ", writes.energy_uJ()},
            {"energy_per_sample_uJ_low", writes.energy_uJ(Bound::kLow)},
            {"energy_per_sample_uJ_high", writes.energy_uJ(Bound::kHigh)},
            {"ram_mm2", writes.area_mm2()},
            {"carry_ram_bits", activity.carries.bits()},
            {"node_nm", technology.chip.node_nm},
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
