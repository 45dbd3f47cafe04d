// An oracle for the float level: the published equations in plain double-precision loops, with the
// synapse in closed form. It shares no arithmetic with the kernels.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/backend/lanes/network_config.h"
#include "model/learning/gradient/batch_gradient.h"

namespace neuristor {

using ExactWeights = std::vector<Eigen::MatrixXd>;

[[nodiscard]] ExactWeights widen(const Weights& weights);

// For each layer, its voltages in mV: neurons by steps.
[[nodiscard]] std::vector<Eigen::MatrixXd> reference_voltages(const NetworkConfig& circuit,
                                                              const ExactWeights& weights,
                                                              const std::vector<float>& inputs);

[[nodiscard]] double reference_loss(const NetworkConfig& circuit, const LossSettings& loss,
                                    const ExactWeights& weights, const Batch& batch);

}  // namespace neuristor
