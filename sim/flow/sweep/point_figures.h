// What a design is chosen by: its accuracy on validation samples, and the quick estimate of its
// cost.
#pragma once

#include <array>

#include "sim/flow/sweep/sweep_networks.h"

namespace neuristor {

inline constexpr std::array kCostKeys{"energy_uJ", "energy_uJ_low", "energy_uJ_high",
                                      "area_mm2",  "power_mW",      "latency_ms"};

inline constexpr Readers kQuickCostReaders = reader::kSynthesis | reader::kCost;

struct FiguresRequest {
  Experiment point;
  Level level;
  int samples = 0;  // 0 is all.
};

// It has `validation_accuracy`, `validation_samples` and the cost keys. For what it lacks, it has a
// reason in `no_validation` or `no_cost`. What the journal holds is not measured again.
[[nodiscard]] Json point_figures(SweepNetworks& networks, SweepJournal& journal,
                                 const FiguresRequest& request);

}  // namespace neuristor
