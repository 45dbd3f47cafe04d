// Each neuron's synapses by delay, and the spikes that are on their way along them.
#pragma once

#include <span>
#include <vector>

namespace neuristor {

struct Synapse {
  int pre = 0;
  int post = 0;
  int delay_steps = 0;
  float gain = 1;  // Of a plastic synapse, 1 or -1. Of a fixed one, its current in uA.
};

// Spikes at the ends of synapses.
struct Arrivals {
  std::span<const int> synapses;
  std::span<const int> posts;
};

class Fanout {
 public:
  static constexpr int kPadding = 24;

  Fanout() = default;
  // The synapses are in the order of their source, and then of their delay.
  Fanout(std::span<const Synapse> synapses, int neurons);

  // The neuron's synapses with a delay of d are those from entry d up to entry d + 1.
  [[nodiscard]] std::span<const int> starts(int neuron) const {
    return std::span(starts_).subspan(rows_[neuron], rows_[neuron + 1] - rows_[neuron]);
  }
  // Of each synapse, and then kPadding more.
  [[nodiscard]] std::span<const int> posts() const { return posts_; }
  [[nodiscard]] std::span<const float> gains() const { return gains_; }
  [[nodiscard]] bool has_unit_gains() const { return has_unit_gains_; }

 private:
  std::vector<std::size_t> rows_;
  std::vector<int> starts_;
  std::vector<int> posts_;
  std::vector<float> gains_;
  bool has_unit_gains_ = true;
};

// It holds each spike once, however many delays its synapses have, and so stays in the cache.
class SpikesInFlight {
 public:
  // Borrows the fanout.
  explicit SpikesInFlight(const Fanout& fanout);

  void clear() { spikes_.clear(); }
  void send(int neuron);
  void begin_step() { visited_ = arrival_count_ = 0; }

  // What arrives in this step, of the spikes that no earlier call in it has seen.
  [[nodiscard]] Arrivals take_arrivals();
  // All that this step's calls have given.
  [[nodiscard]] Arrivals arrivals() const { return arrivals_from(0); }

 private:
  // Two places in Fanout::starts().
  struct Flight {
    const int* next;
    const int* last;
  };

  [[nodiscard]] Arrivals arrivals_from(std::size_t first) const;

  const Fanout& fanout_;
  std::vector<Flight> spikes_;
  std::size_t visited_ = 0;
  std::vector<int> synapses_;  // Of the arrivals, with spare room at the end.
  std::vector<int> posts_;
  std::size_t arrival_count_ = 0;
};

}  // namespace neuristor
