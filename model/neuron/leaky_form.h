// A neuron model in the terms of the core's leaky neuron. Registering one takes the model to the
// fixed and rtl levels. See docs/developing/extending.md.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "model/neuron/neurons.h"

namespace neuristor {

//   v += mV_per_uA * I - leak * v;   it spikes above its threshold, and v returns to 0
struct LeakyForm {
  double leak = 0;
  double mV_per_uA = 0;
  double threshold_mV = 0;
  // A model that needs more than this has a step of its own in the core, with two constants. Each
  // is from 0 to 1. There, a membrane of 1 is the threshold.
  std::optional<std::array<double, 2>> custom_constants{};
  std::string obstacle{};  // A setting that the core cannot follow.
};

using LeakyFormRegistration = Registration<LeakyForm (*)(const NeuronSettings&)>;

}  // namespace neuristor
