#include "model/learning/local/probes.h"

#include <algorithm>

#include "model/data/npy.h"
#include "model/data/npz_archive.h"

namespace neuristor {
namespace {

void check_probed(const SpikingNetwork& network, const char* key, std::span<const int> neurons) {
  for (const int neuron : neurons) {
    if (neuron < network.neuron_count()) continue;
    throw Error("{} names neuron {}, but the neurons are 0 to {}", key, neuron,
                network.neuron_count() - 1);
  }
}

int find_synapse(const SpikingNetwork& network, int pre, int post) {
  for (const int synapse : network.incoming[post]) {
    if (network.synapses[synapse].pre == pre) return synapse;
  }
  throw Error("probes.synapses: no plastic synapse leads from neuron {} to neuron {}", pre, post);
}

}  // namespace

Probes::Probes(const SpikingNetwork& network, std::int64_t training_steps, int tests)
    : network_(network),
      training_steps_(training_steps),
      neurons_(network.settings.probes.neurons) {
  const std::vector<int>& pairs = network.settings.probes.synapses;
  check_probed(network, "probes.neurons", neurons_);
  check_probed(network, "probes.synapses", pairs);
  for (std::size_t at = 0; at < pairs.size(); at += 2) {
    synapses_.push_back(find_synapse(network, pairs[at], pairs[at + 1]));
  }
  if (is_empty()) return;
  constexpr double kMostValues = 1 << 26;
  const double steps = static_cast<double>(training_steps + tests) * network.circuit.steps;
  const std::size_t probes = neurons_.size() + synapses_.size();
  if (steps * static_cast<double>(probes) > kMostValues) {
    throw Error("{} probes would each record {:.0f} steps; the limit is {:.0f} in all", probes,
                steps, kMostValues);
  }
  const auto rows = static_cast<Eigen::Index>(steps);
  v_mV_ = spikes_.setZero(rows, std::ssize(neurons_));
  weights_uA_.setZero(rows, std::ssize(synapses_));
}

void Probes::record(std::int64_t sample, const StepEvents& events,
                    std::span<const float> weights_uA) {
  const Eigen::Index row = (sample * network_.circuit.steps) + events.step;
  for (int probe = 0; probe < std::ssize(neurons_); ++probe) {
    v_mV_(row, probe) = events.v_mV[neurons_[probe]];
    spikes_(row, probe) = static_cast<float>(std::ranges::count(events.spikes, neurons_[probe]));
  }
  for (int probe = 0; probe < std::ssize(synapses_); ++probe) {
    weights_uA_(row, probe) = weights_uA[synapses_[probe]];
  }
}

std::string Probes::to_npz(const std::optional<CellScale>& scale) const {
  std::vector<int> pres;
  std::vector<int> posts;
  for (const int synapse : synapses_) {
    pres.push_back(network_.synapses[synapse].pre);
    posts.push_back(network_.synapses[synapse].post);
  }
  const int steps = network_.circuit.steps;
  NpzArrays arrays{{"step_ms", npy_bytes(network_.circuit.step_us / 1e3)},
                   {"steps_per_sample", npy_bytes(std::array{steps})},
                   {"first_test_step", npy_bytes(std::array{training_steps_ * steps})},
                   {"neurons", npy_bytes(neurons_)},
                   {"v_mV", npy_bytes(v_mV_)},
                   {"spikes", npy_bytes(spikes_)},
                   {"pre", npy_bytes(pres)},
                   {"post", npy_bytes(posts)},
                   {"weight_uA", npy_bytes(weights_uA_)}};
  if (scale && !scale->has_pairs()) {
    arrays["resistance_ohm"] = npy_bytes(weights_uA_.unaryExpr(
        [&](float weight_uA) { return static_cast<float>(1e6 / scale->uS(weight_uA)); }));
  }
  return npz_bytes(arrays);
}

}  // namespace neuristor
