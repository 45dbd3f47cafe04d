// Lets training feel what the tiles will do to its weights.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "model/backend/lanes/network.h"
#include "model/crossbar/relaxation_plan.h"
#include "model/device/device.h"
#include "model/learning/gradient/train_settings.h"

namespace neuristor {

// The gradient is taken at the weights as cells would hold them, and applied to the clean ones. The
// noise has a stream of its own, so training never sees a chip that is later tested.
class HardwareAwareness {
 public:
  HardwareAwareness(const AwarenessSettings& settings, const TileSettings& tiles,
                    std::uint64_t seed, int threads, std::size_t matrices = SIZE_MAX);

  // Valid until the next call.
  [[nodiscard]] const Weights& on_cells(const Weights& weights, std::uint64_t batch);

  // A few large weights would leave the rest only a small part of the conductance range.
  void clip(Weights& weights) const;

 private:
  [[nodiscard]] double difference_on_cells_uS(double wanted_uS, const double* normals) const;

  AwarenessSettings settings_;
  TileSettings tiles_;
  std::unique_ptr<Device> device_;
  std::uint64_t seed_;
  int threads_;
  std::size_t matrices_;  // How many of the weights go onto tiles.
  bool relaxes_;
  std::optional<RelaxationPlan> plan_;
  Weights held_;
};

}  // namespace neuristor
