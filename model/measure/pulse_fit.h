// From measured pulses to the device model that suits them.
#pragma once

#include <map>

#include "model/measure/comparison.h"
#include "model/measure/steps.h"

namespace neuristor {

struct PulseFit {
  DeviceSettings device;
  ConductanceRange range;  // The part of the window that the model reaches.
  MeasuredSteps steps;
  std::vector<double>
      free_run_uS{};              // After each step, with the model run from each train's start.
  double rms_relative_error = 0;  // Of that run's resistance.
  // These come from a fit to the steps that were not held out.
  std::map<std::string, double> errors_uS{};  // The rms error of a step, for each model.
  std::array<std::vector<Band>, 2> bands{};   // By direction.
};

// With an empty `model`, the Messaris model if it fits, and otherwise the best other.
[[nodiscard]] PulseFit fit_pulses(Measurements& measurements, const std::string& model,
                                  Verdict& verdict);

}  // namespace neuristor
