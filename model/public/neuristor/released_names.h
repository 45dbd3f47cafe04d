// The names that earlier releases gave to public types.
#pragma once

#include "model/learning/local/plasticity_rule.h"
#include "model/store/run_folder.h"

namespace neuristor {

using Circuit = NetworkConfig;
using Drive = InputCurrent;
using Exam = EvalConfig;
using Formats = WordLengths;
using ImageSet = Dataset;
using Knowledge = LearnedWeights;
using Marks = EvalResult;
using Moment = StepEvents;
using Plasticity = ErrorTriggeredLearner;
using Program = CoreProgram;
using Purpose = StreamId;
using Team = Communicator;
using ThresholdCircuit = ThresholdConfig;

struct Chip : MappedNetwork {
  NetworkConfig circuit;

  [[nodiscard]] Network analog_network() const { return network_holding(circuit, held_weights()); }
};

}  // namespace neuristor
