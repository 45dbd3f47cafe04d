#include "sim/flow/run/learning_report.h"

#include <fmt/format.h>

#include <cstdint>
#include <span>

#include "model/base/checksum.h"

namespace neuristor {
namespace {

Json report_part(const EventCounts& counts, const WearReport& wear, bool has_tiles,
                 double visit_ms) {
  Json report{{"error_events", counts.events()},
              {"device_writes", wear.device_writes},
              {"up_events", counts.up},
              {"down_events", counts.down},
              {"event_rate_hz", static_cast<double>(counts.events()) /
                                    (static_cast<double>(counts.visits) * visit_ms * 1e-3)}};
  if (!has_tiles) return report;
  report.update({{"column_pulses", counts.column_pulses},
                 {"clamped_widths", counts.clamped_widths},
                 {"zero_widths", counts.zero_widths},
                 {"device_pulses", wear.device_pulses},
                 {"write_energy_uJ", wear.energy_uJ},
                 {"worst_cell_pulses", wear.worst_cell_pulses},
                 {"worn_cells", wear.worn_cells}});
  return report;
}

}  // namespace

Json report_learning(const ErrorTriggeredLearner& plasticity) {
  const bool has_tiles = plasticity.has_tiles();
  Json report = report_part(plasticity.total_counts(), plasticity.total_wear(), has_tiles,
                            plasticity.visit_ms());
  for (int layer = 0; layer < plasticity.layer_count(); ++layer) {
    report["layers"].push_back(report_part(plasticity.counts(layer), plasticity.wear(layer),
                                           has_tiles, plasticity.visit_ms()));
  }
  if (has_tiles) {
    const std::vector<float> conductances_uS = plasticity.conductances_uS();
    report["conductance_crc32"] = checksum(std::as_bytes(std::span(conductances_uS)));
  }
  return report;
}

std::string describe_learning_epoch(const Json& epochs, int total) {
  const Json& last = epochs.back();
  std::string line = fmt::format("epoch {} of {}: {} error events so far", epochs.size(), total,
                                 fmt::group_digits(last["error_events"].get<std::int64_t>()));
  if (last.contains("validation_accuracy")) {
    line += fmt::format(", validation accuracy {:.2f}%",
                        100 * last["validation_accuracy"].get<double>());
  }
  return line;
}

}  // namespace neuristor
