// The golden model of the address-event streams, from docs/core.md: frames in, and spikes out.
#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "model/golden/core_ports.h"
#include "model/golden/core_variant.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenFrame {
 public:
  // As it is in `first_cycle`, just after a reset.
  GoldenFrame(const CoreVariant& variant, Cycle first_cycle);

  [[nodiscard]] bool listens(Cycle cycle) const { return cycle >= cleared_ && !complete_; }
  [[nodiscard]] bool offers_rows(Cycle cycle) const { return complete_ && cycle >= *complete_; }
  [[nodiscard]] bool is_busy() const { return is_busy_; }
  [[nodiscard]] bool clips(Cycle cycle) const { return cycle == clip_; }

  // Returns false for an event that is dropped.
  bool add(const HostPorts& event, Word last_input, Cycle cycle);
  [[nodiscard]] Word take(Word row) { return std::exchange(rows_[row], 0); }
  void end();

 private:
  int bits_;
  std::vector<Word> rows_;
  Cycle cleared_;
  std::optional<Cycle> complete_;
  Cycle clip_ = -1;
  bool is_busy_ = false;
};

class GoldenSpikes {
 public:
  [[nodiscard]] bool has_room() const { return groups_ < spec::kSpikeQueueDepth; }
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
