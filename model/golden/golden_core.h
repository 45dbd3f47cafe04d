// The golden model: what neuristor_top must show on its ports in every cycle. It follows
// docs/hardware/timing.md, not the RTL: an update is computed whole when it is issued, and then
// waits in a queue for the cycle in which the specification says that it appears.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "model/golden/core_variant.h"
#include "model/golden/core_wires.h"
#include "model/golden/golden_bus.h"
#include "model/golden/golden_frame.h"
#include "model/golden/golden_learner.h"
#include "model/golden/golden_neuron.h"
#include "model/golden/golden_programmer.h"
#include "model/golden/golden_router.h"
#include "model/golden/golden_spikes.h"
#include "model/golden/golden_windows.h"
#include "model/golden/register_file.h"
#include "model/golden/slot_order.h"

namespace neuristor {

class GoldenCore : public ClockedModule {
 public:
  GoldenCore(const sc_core::sc_module_name& name, CoreWires& wires, const CoreVariant& variant);

  [[nodiscard]] const Registers& registers() const { return registers_; }
  [[nodiscard]] std::span<const LeakyConstants> leaky_constants() const { return leaky_; }
  // True if the sample under way, or else the next, goes on from the state of the one before it.
  [[nodiscard]] const bool& continues() const { return now_.continues; }

 private:
  struct Update {
    Cycle due;
    NeuronPlace place;
    NeuronUpdate result;
  };
  struct Row {
    Cycle due;
    Word layer;
    Word index;
    Word code;
    bool ends_group = false;
    bool is_repeated = false;
  };
  struct Neuron {
    FixedState state;
    Word code = 0;  // Of its row.
    Cycle free_from = 0;
  };
  // All that an abort clears.
  struct Activity {
    GoldenSpikes spikes;
    bool running = false;
    bool continues = false;
    bool has_frame = false;
    SlotOrder issue_slot;
    SlotOrder read_slot;
    Word next_neuron = 0;
    Word blocks_summed = 0;
    std::array<Word, kMostLanes> column_sums{};
    bool can_issue = false;
    std::deque<Update> updates;
    std::deque<Row> rows;  // From the issue of an update, or an input, until the tiles take it.
    int row_groups = 0;
    std::deque<Cycle> dac_clips;
    std::deque<Cycle> input_clamps;
    std::uint64_t loaded_layers = 0;
    int unwritten_slots =
        0;  // With the router: their reads are over, and their codes still to come.
    bool skips_group = false;  // In place of offering it.
    std::optional<Cycle> check_due;
    bool is_settled = false;
    std::optional<Cycle> class_due;
  };

  void on_edge() override;
  void advance(const HostPorts& host, const TilePorts& tiles);
  void reset_registers();
  void stop(Cycle last_cycle_in_reset);
  void command(Word data);
  void take_event(const InputEvent& event);
  void check_lead();
  void choose_class();
  void take_class();
  void take_inputs();
  void take_input(Word row, Word code);
  void start_sample();
  void sequence(const TilePorts& tiles);
  void issue_group();
  void issue(const NeuronPlace& place, Word column_sum, Cycle due);
  [[nodiscard]] NeuronUpdate update(const NeuronPlace& place, Word input) const;
  void end_row_group();
  void write_register(const RegisterWrite& write);
  void queue_row(Cycle traced, Word layer, Word index, Word wanted_code);
  void end_slot(const NeuronPlace& place, Cycle traced);
  void retire();
  void send_rows();
  void end_rows(Word layer);
  void serve_tiles(const TilePorts& tiles);
  void show();
  void show_rows();
  void show_trace();

  [[nodiscard]] NeuronPlace next_place() const;
  [[nodiscard]] Word address_of(const NeuronPlace& place) const;
  [[nodiscard]] bool wants_input() const;
  [[nodiscard]] bool may_read(const SlotOrder& slot) const;
  [[nodiscard]] bool has_scans() const { return variant_.has_windows || variant_.has_router(); }
  [[nodiscard]] bool sends_rows(Word layer) const {
    return layer != registers_.last_layer || variant_.has_router();
  }
  [[nodiscard]] bool is_checked(const NeuronPlace& place) const;
  [[nodiscard]] bool is_watched(Word layer) const {
    return registers_.spike_enable != 0 && layer == registers_.spike_layer;
  }
  [[nodiscard]] bool has_row_room() const { return now_.row_groups < variant_.row_queue_depth; }
  [[nodiscard]] GoldenThreshold threshold() const {
    return {variant_.formats, registers_.neuron, registers_.threshold};
  }
  [[nodiscard]] bool is_loaded(Word layer) const {
    return ((now_.loaded_layers >> layer) & 1) != 0;
  }

  CoreVariant variant_;
  RegisterFile register_file_;
  Registers& registers_;
  std::optional<GoldenMif> mif_;  // Made anew after a register is written.
  std::vector<Neuron> neurons_;
  std::vector<LeakyConstants> leaky_;  // By address.
  decltype(&step_leaky) step_leaky_;
  std::vector<FixedState> input_traces_;
  GoldenFrame frame_;
  GoldenLearner learner_;
  GoldenProgrammer programmer_;
  GoldenWindows windows_;
  GoldenRouter router_;
  GoldenScans scans_;
  std::vector<Word> scores_;
  GoldenBus bus_;
  Activity now_;
  Word interrupts_raised_ = 0;  // In the cycle that is ending.
  Cycle cycle_ = 0;
  CorePorts shown_;  // With the window unit or the router, its rows and reads go to that.
};

}  // namespace neuristor
