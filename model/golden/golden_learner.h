// The golden model of the learner, from docs/hardware/learner.md: votes, the pass over the neurons,
// the queue of events, and what these hold up. A core without a learner never judges a slot.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "model/golden/core_variant.h"
#include "model/golden/golden_rounder.h"
#include "model/golden/golden_writer.h"

namespace neuristor {

class GoldenLearner {
 public:
  // Borrows the registers, and moves the thresholds and the counters in them.
  GoldenLearner(const CoreVariant& variant, Registers& registers);

  void reset();
  void forget_carries() { rounder_.forget_carries(); }
  void load_table_entry(Word data);

  void watch_update(const NeuronPlace& place, Word address, Word u);
  void watch_row(Word layer, Word index, Word pulses);
  void watch_read(const SlotOrder& slot);

  [[nodiscard]] bool judges(const SlotOrder& slot) const;
  // Call at a judged slot's last issue. Returns the cycle in which its votes are ready.
  Cycle judge(Word layer, Cycle last_trace);
  [[nodiscard]] std::span<const Word> votes() const { return votes_; }

  void advance(Cycle cycle, bool pulse_ready);
  void show(Cycle cycle, CorePorts& ports) const;

  [[nodiscard]] Word pulses_for(Word layer, Word dac_code) const;
  [[nodiscard]] bool holds_updates() const { return now_.holds_updates; }
  [[nodiscard]] bool blocks_reads(Word layer) const {
    return layers_[layer].awaits_pass || layers_[layer].unwritten_events > 0;
  }
  // True once every write of the sample has ended.
  [[nodiscard]] bool is_done() const;

 private:
  struct Layer {
    Word credit = 0;
    CountRange latched_counts;
    CountRange read_counts;
    bool awaits_pass = false;
    int unwritten_events = 0;
  };
  struct Neuron {
    bool is_in_box = false;
    Word accumulator = 0;
  };
  struct Visit {
    Cycle due;
    Word layer;
    Word neuron;
  };
  // All that reset clears, apart from the layers.
  struct Activity {
    bool holds_updates = false;
    Word judged_layer = 0;
    Cycle votes_ready = 0;
    std::optional<Visit> next_visit;  // Due at the earliest.
    std::deque<Visit> decisions;
    std::deque<ErrorEvent> up_events, down_events;
    bool last_was_up = false;
    GoldenWriter writer;
  };

  void visit(Cycle cycle);
  void arbitrate(Cycle cycle);
  void decide(const Visit& visit);
  [[nodiscard]] bool is_last(const Visit& visit) const;

  CoreVariant variant_;
  Registers& registers_;
  FeedbackTables tables_;  // Classes by addresses.
  std::vector<Neuron> neurons_;
  std::vector<Layer> layers_;
  std::vector<Word> votes_;
  std::vector<Word> deltas_;
  GoldenRounder rounder_;
  Activity now_;
};

}  // namespace neuristor
