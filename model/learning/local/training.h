// Shows a spiking network its training samples, one after another, under a rule.
#pragma once

#include "model/base/progress.h"
#include "model/learning/local/plasticity_rule.h"
#include "model/learning/local/probes.h"

namespace neuristor {

struct LocalTraining {
  const SpikingNetwork& network;
  const Stimuli& samples;
  int epochs;
  Probes& probes;
};

// Every epoch takes the samples in their own order.
void train(const LocalTraining& training, PlasticityRule& rule, WeightStore& weights,
           const Progress& progress = ignore_progress);

}  // namespace neuristor
