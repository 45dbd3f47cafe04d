// The figures by which cells are compared, from a device's model.
#pragma once

#include <optional>
#include <vector>

#include "model/device/device.h"

namespace neuristor {

// What one whole pulse does to the nominal cell in this state.
struct StepAtState {
  double state_uS = 0;
  double mean_uS = 0;
  double deviation_uS = 0;
};

// At evenly spaced states of the range.
[[nodiscard]] std::vector<StepAtState> steps_by_state(const DeviceSettings& settings,
                                                      ConductanceRange range, Direction direction);

// In the middle half of the range.
struct DirectionFigures {
  double states = 0;       // The range over the mean step.
  double cycle_noise = 0;  // A step's deviation over its mean, without any read noise.
};

// Empty if pulses do not move the cell in that direction, or it is not moved by steps.
[[nodiscard]] std::optional<DirectionFigures> figures_of(const DeviceSettings& settings,
                                                         ConductanceRange range,
                                                         Direction direction);

// (up - down) / (up + down) of the mean steps.
[[nodiscard]] double asymmetry_of(DirectionFigures up, DirectionFigures down);

// The mean of both directions' cycle noise, for a model that has only one number for it.
[[nodiscard]] double cycle_variation_of(const DeviceSettings& settings, ConductanceRange range);

}  // namespace neuristor
