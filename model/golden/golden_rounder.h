// The golden model of the pass that gives each row its whole pulses, from docs/hardware/learner.md.
// It shares no arithmetic with the fixed level.
#pragma once

#include <optional>
#include <vector>

#include "model/golden/core_variant.h"
#include "model/golden/golden_writer.h"

namespace neuristor {

class GoldenRounder {
 public:
  // Borrows the registers, and moves the seeds in them.
  GoldenRounder(const CoreVariant& variant, Registers& registers);

  void reset();
  // For a reset of the registers.
  void forget_carries();

  void watch_row(Word layer, Word row, Word count);
  void watch_read(Word layer) { layers_[layer].held = layers_[layer].latched; }
  void draw_for(Word layer);

  [[nodiscard]] bool is_idle() const { return !pass_; }
  void take(const ErrorEvent& event, Cycle cycle);
  // In the pass's last cycle, it hands the column to the writer.
  void advance(Cycle cycle, GoldenWriter& writer);
  void show(CorePorts& ports) const;

 private:
  struct Group {
    Word index = 0;
    LaneWords counts{};
  };
  struct Rows {
    std::vector<Group> listed;
    Word groups = 0;
  };
  struct Layer {
    Rows latched;
    Rows held;
  };
  struct Pass {
    ErrorEvent event;
    Cycle next_cycle;
    Word fetches = 0;
    CountRange pulses{};
    std::optional<Group> selected{};
    bool selects_first = false;
  };

  void select(const Group& group, Pass& pass);
  [[nodiscard]] Word pulses_for(const ErrorEvent& event, Word row, Word count);

  CoreVariant variant_;
  Registers& registers_;
  std::vector<Layer> layers_;
  std::vector<std::int16_t> carries_;
  Word words_to_clear_ = 0;
  std::optional<Pass> pass_;
};

}  // namespace neuristor
