// Threshold neurons and their traces, as the core runs them.
#pragma once

#include <memory>

#include "model/backend/threshold/threshold_config.h"
#include "model/ir/core_program.h"

namespace neuristor {

[[nodiscard]] std::shared_ptr<const Datapath> threshold_datapath(const ThresholdConfig& config);

}  // namespace neuristor
