#include "tb/support/reference_network.h"

#include <cmath>

namespace neuristor {
namespace {

MifState reference_step(const NetworkConfig& circuit, MifState state, double current_uA) {
  const MifSettings& neuron = circuit.neuron;
  const auto sigmoid = [&](double mV) { return 1 / (1 + std::exp(-mV / neuron.k_th_mV)); };
  const double step_ms = circuit.step_us / 1e3;
  double total_mS = 0;
  for (const int k : {0, 1}) {
    const double e_mV = k == 0 ? neuron.e_rest_mV : neuron.e_reset_mV;
    const double across_mV = state.v_mV - e_mV;
    double& x = state.x[k];
    x += step_ms / neuron.tau_ms *
         (((1 - x) * sigmoid(across_mV - neuron.v_on_mV)) -
          (x * sigmoid(neuron.v_off_mV - across_mV)));
    const double g_mS = 1e3 * ((x / neuron.r_on_ohm) + ((1 - x) / neuron.r_off_ohm));
    total_mS += g_mS;
    current_uA += g_mS * e_mV;
  }
  const double c_mS = neuron.capacitance_pF * 1e-6 / step_ms;
  if (neuron.integrator == Integrator::kImplicit) {
    state.v_mV = ((c_mS * state.v_mV) + current_uA) / (c_mS + total_mS);
  } else {
    state.v_mV += (current_uA - (total_mS * state.v_mV)) / c_mS;
  }
  return state;
}

// Neurons by steps, from inputs by steps. The planes are square, and padded with zeros.
Eigen::MatrixXd convolve(const LayerShape& shape, const Eigen::MatrixXd& kernel,
                         const Eigen::MatrixXd& inputs) {
  const int in = shape.input_side;
  const int out = (in + shape.stride - 1) / shape.stride;
  const int size = shape.kernel;
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(kernel.rows() * out * out, inputs.cols());
  for (int neuron = 0; neuron < sums.rows(); ++neuron) {
    for (int tap = 0; tap < kernel.cols(); ++tap) {
      const int y = (neuron / out % out * shape.stride) + (tap / size % size) - (size / 2);
      const int x = (neuron % out * shape.stride) + (tap % size) - (size / 2);
      if (std::min(x, y) < 0 || std::max(x, y) >= in) continue;
      sums.row(neuron) +=
          kernel(neuron / out / out, tap) * inputs.row((((tap / size / size * in) + y) * in) + x);
    }
  }
  return sums;
}

Eigen::MatrixXd pool(const LayerShape& shape, const Eigen::MatrixXd& values) {
  const int side = shape.side();
  const int size = shape.pool;
  const bool takes_max = shape.pooling == Pooling::kMax;
  Eigen::MatrixXd pooled = Eigen::MatrixXd::Constant(values.rows() / size / size, values.cols(),
                                                     takes_max ? -HUGE_VAL : 0.0);
  for (int neuron = 0; neuron < values.rows(); ++neuron) {
    auto square = pooled.row((neuron / side / size * (side / size)) + (neuron % side / size));
    if (takes_max) {
      square = square.cwiseMax(values.row(neuron));
    } else {
      square += values.row(neuron) / (size * size);
    }
  }
  return pooled;
}

// Frames by steps: the synapse's answer to each frame's injections.
Eigen::MatrixXd alpha_trains(const NetworkConfig& circuit, Eigen::Index frames) {
  Eigen::MatrixXd alpha = Eigen::MatrixXd::Zero(frames, circuit.steps);
  int frame = 0;
  for (int spike = 0; spike < circuit.steps; spike += circuit.inject_every_steps) {
    for (int step = spike; step < circuit.steps; ++step) {
      const double age = (step + 1 - spike) * circuit.step_us / 1e3 / circuit.synapse_tau_ms;
      alpha(frame, step) += age * std::exp(-age);
    }
    if (circuit.has_frames) ++frame;
  }
  return alpha;
}

}  // namespace

ExactWeights widen(const Weights& weights) {
  ExactWeights exact;
  for (const Eigen::MatrixXf& matrix : weights) exact.emplace_back(matrix.cast<double>());
  return exact;
}

std::vector<Eigen::MatrixXd> reference_voltages(const NetworkConfig& circuit,
                                                const ExactWeights& weights,
                                                const std::vector<float>& inputs) {
  const MifState rest = circuit.neuron_step().rest;
  const Eigen::Index frames = std::ssize(inputs) / circuit.inputs(0);
  Eigen::MatrixXd drive = Eigen::MatrixXf::Map(inputs.data(), circuit.inputs(0), frames)
                              .cast<double>()
                              .lazyProduct(alpha_trains(circuit, frames)) *
                          circuit.input_uA;
  std::vector<Eigen::MatrixXd> voltages;
  for (const Eigen::MatrixXd& matrix : weights) {
    const LayerShape shape = circuit.layer_shapes()[voltages.size()];
    const bool is_relu = circuit.model_of(static_cast<int>(voltages.size())) == "relu";
    Eigen::MatrixXd& values = voltages.emplace_back(
        shape.is_dense() ? matrix.lazyProduct(drive).eval() : convolve(shape, matrix, drive));
    for (auto neuron : values.rowwise()) {
      MifState state = rest;
      for (double& value : neuron) {
        state = reference_step(circuit, state, value);
        value = is_relu ? 50 * std::max(value, 0.0) : state.v_mV;
      }
    }
    drive = circuit.coupling_mS * pool(shape, values);
  }
  return voltages;
}

double reference_loss(const NetworkConfig& circuit, const LossSettings& loss,
                      const ExactWeights& weights, const Batch& batch) {
  double total = 0;
  for (std::size_t sample = 0; sample < batch.labels.size(); ++sample) {
    std::vector<Eigen::MatrixXd> voltages =
        reference_voltages(circuit, weights, batch.inputs[sample]);
    const Eigen::ArrayXXd logits = loss.logit_per_mV * voltages.back();
    total += (logits.exp().colwise().sum().log() - logits.row(batch.labels[sample])).mean();
    voltages.pop_back();
    double squares = 0;
    double count = 0;
    for (const Eigen::MatrixXd& hidden : voltages) {
      squares += (hidden.array() - loss.floor_mV).min(0).square().sum();
      count += static_cast<double>(hidden.size());
    }
    if (count > 0) total += loss.floor_penalty * squares / count;
  }
  return total / static_cast<double>(batch.labels.size());
}

}  // namespace neuristor
