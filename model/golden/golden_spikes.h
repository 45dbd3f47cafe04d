// The golden model of the stream of spikes, from docs/hardware/timing.md.
#pragma once

#include <deque>

#include "model/golden/core_ports.h"
#include "model/golden/core_variant.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenSpikes {
 public:
  [[nodiscard]] int groups() const { return groups_; }
  [[nodiscard]] bool is_empty() const { return groups_ == 0; }

  // At a group's issue: each of its spikes, and then its end.
  void add(Cycle traced, Word neuron) { items_.push_back({traced, Item::kSpike, neuron}); }
  void end_group(Cycle traced, bool ends_step);

  // Returns true if a spike was sent.
  bool advance(Cycle cycle, bool ready);
  void show(Cycle cycle, CorePorts& ports) const;

 private:
  struct Item {
    enum Kind : std::uint8_t { kSpike, kTick, kSilence };
    Cycle traced;
    Kind kind;
    Word neuron = 0;
    bool ends_group = false;
  };
  [[nodiscard]] bool is_due(Cycle cycle) const {
    return !items_.empty() && items_.front().traced < cycle;
  }

  std::deque<Item> items_;
  int groups_ = 0;
};

}  // namespace neuristor
