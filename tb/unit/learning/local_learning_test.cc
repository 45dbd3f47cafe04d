#include <Eigen/Core>
#include <cmath>
#include <vector>

#include "model/backend/threshold/threshold_simulator.h"
#include "model/frontend/toml/toml_network.h"
#include "tb/support/expectations.h"
#include "tb/support/learner_examples.h"

namespace neuristor {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The continuous rule as docs/models/learning.md writes it, with dense matrices in double. A
// convolution is a sum over its kernel's taps.
class ReferenceLayer {
 public:
  ReferenceLayer(const Experiment& experiment, const RulePlan& plan, int index,
                 const Eigen::MatrixXf& first)
      : weights(first.cast<double>()),
        settings_(experiment.threshold),
        shape_(plan.layers[index].shape),
        readout_(plan.rule.tables[index].readout.cast<double>()),
        feedback_(plan.rule.tables[index].feedback.cast<double>()),
        target_(static_cast<double>(plan.rule.registers.target)),
        rate_(experiment.learn.learning_rate[0] / (3 * target_ * target_)),
        spike_scale_(index == 0 ? 1e3 / settings_.full_rate_hz : 1),
        q_(ArrayXd::Zero(shape_.inputs())),
        p_(q_),
        r_(ArrayXd::Zero(shape_.neurons())) {}

  ArrayXd step(const ArrayXd& spikes_in, int label, bool learns) {
    const auto decay = [](double tau_ms) { return std::exp(-1 / tau_ms); };
    q_ = (decay(settings_.tau_q_ms) * q_) +
         ((1 - decay(settings_.tau_q_ms)) * spike_scale_ * spikes_in);
    p_ = (decay(settings_.tau_p_ms) * p_) + ((1 - decay(settings_.tau_p_ms)) * q_);
    const MatrixXd rows = patches();
    const ArrayXd u = MatrixXd((weights * rows).transpose()).reshaped().array() - r_;
    ArrayXd spikes = (u > 0).cast<double>();
    r_ = (decay(settings_.tau_r_ms) * r_) + (settings_.refractory * spikes);
    if (!learns) return spikes;

    const VectorXd deltas =
        (readout_ * spikes.matrix()) - (target_ * VectorXd::Unit(readout_.rows(), label));
    const VectorXd errors =
        (feedback_.transpose() * deltas).array() * (u.abs() < 0.5).cast<double>();
    events += (errors.array() != 0).count();
    weights -= rate_ * (rows * errors.reshaped(shape_.positions(), shape_.columns)).transpose();
    return spikes;
  }

  MatrixXd weights;
  std::int64_t events = 0;

 private:
  // Rows by positions.
  [[nodiscard]] MatrixXd patches() const {
    const ArrayXd driven = (p_ > settings_.trace_floor).select(p_, 0);
    if (shape_.kernel == 0) return driven;
    const int size = shape_.kernel;
    const int side = shape_.input_side;
    return MatrixXd::NullaryExpr(
        shape_.rows(), shape_.positions(), [&](Eigen::Index row, Eigen::Index position) {
          const Eigen::Index y =
              (position / shape_.side() * shape_.stride) + (row / size % size) - (size / 2);
          const Eigen::Index x =
              (position % shape_.side() * shape_.stride) + (row % size) - (size / 2);
          return x < 0 || y < 0 || x >= side || y >= side
                     ? 0
                     : driven[(((row / size / size * side) + y) * side) + x];
        });
  }

  ThresholdSettings settings_;
  LayerShape shape_;
  MatrixXd readout_, feedback_;
  double target_, rate_, spike_scale_;
  ArrayXd q_, p_, r_;
};

class ThresholdLearning : public testing::TestWithParam<std::vector<int>> {
 protected:
  ThresholdLearning() {
    experiment.threshold.kernels = GetParam();
    experiment.threshold.strides = {2, 1};
    experiment.learn.event_rate_hz = 0;
    experiment.learn.learning_rate = {0.01};
  }

  Experiment experiment = threshold_example({6, 5, 7}, 12);
};

TEST_P(ThresholdLearning, in_float_follows_the_equations) {
  const ThresholdConfig circuit = experiment.threshold_circuit();
  const NetworkGraph graph = network_of(experiment);
  const Weights first = graph.initial_weights(1);
  const RulePlan plan = graph.rule->plan(first, {});
  const Dataset recordings = example_recordings(3, 3, circuit.steps, 4);
  const auto learner = graph.rule->learner({{plan, first}, std::nullopt, {}, recordings});
  learner->train_step({.sample = 2}, 1);

  std::vector<ReferenceLayer> layers;
  layers.reserve(3);
  for (int layer = 0; layer < 3; ++layer)
    layers.emplace_back(experiment, plan, layer, first[layer]);
  const SpikeTrain train = recordings.spikes(2);
  for (int step = 0; step < circuit.steps; ++step) {
    ArrayXd spikes = ArrayXd::Zero(recordings.features());
    for (const auto [input, count] : train.at(step)) spikes[input] = count;
    for (ReferenceLayer& layer : layers)
      spikes = layer.step(spikes, recordings.labels[2], step >= 2);
  }
  for (int layer = 0; layer < 3; ++layer) {
    const MatrixXd& expected = layers[layer].weights;
    const double change = (expected - first[layer].cast<double>()).norm();
    EXPECT_GT(change, 1e-3);
    EXPECT_LT((learner->plasticity().ideal_weights()[layer].cast<double>() - expected).norm(),
              1e-4 * change);
    EXPECT_EQ(learner->plasticity().counts(layer).events(), layers[layer].events);
  }
}

// With fine pulses, and errors that do not depend on the spikes, only the rounding of each row's
// count is left.
TEST_P(ThresholdLearning, through_pulses_moves_the_weights_as_float_does) {
  experiment.tiles.mapping = Mapping::kUnbalanced;
  experiment.tiles.programming = {.max_writes = 50, .tolerance = 0};
  experiment.tiles.device.pulse_steps = 10'000;
  experiment.learn.learning_rate = {1e-4};
  experiment.learn.tick_ns = 2;
  experiment.threshold.full_rate_hz = 1000;  // No trace is then beyond the DAC.
  RulePlan blind;
  LearnerExample fixed(experiment, 3, [&](RulePlan& plan) {
    plan.rule.tables[0].readout.setZero();
    blind = plan;
  });
  const auto held = [&] {
    const TiledMatrix& tiles = *fixed.learner->plasticity().tiles(0).matrix();
    return Eigen::MatrixXf(tiles.transfer_uS / tiles.uS_per_weight);
  };
  const NetworkGraph graph = network_of(experiment);
  Weights first = graph.initial_weights(1);
  first[0] = held();
  const auto ideal = graph.rule->learner(
      {{blind, first}, std::nullopt, {}, example_recordings(3, 3, graph.steps, 4)});
  fixed.learner->train_step({}, 1);
  ideal->train_step({}, 1);
  const Eigen::MatrixXf expected = ideal->plasticity().ideal_weights()[0];
  const Eigen::VectorXf wanted = (expected - first[0]).reshaped();
  const Eigen::VectorXf made = (held() - first[0]).reshaped();
  EXPECT_NEAR(made.dot(wanted) / wanted.squaredNorm(), 1, 0.03);
  EXPECT_LT((made - wanted).norm(), 0.08 * wanted.norm());
}

INSTANTIATE_TEST_SUITE_P(Layers, ThresholdLearning,
                         testing::Values(std::vector{0}, std::vector{5, 3, 0}),
                         [](const auto& chosen) {
                           return chosen.index == 0 ? "dense" : "convolutional";
                         });

}  // namespace

}  // namespace neuristor
