// Plays the system around the core: resets it, configures it, feeds samples and takes classes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "neuristor/fixed/program.h"
#include "neuristor/systemc/core_wires.h"
#include "neuristor/systemc/register_file.h"
#include "neuristor/systemc/stall_pattern.h"

namespace neuristor {

struct HostSample {
  std::vector<Word> input_codes;
  std::vector<RegisterWrite> writes{};  // They go before it.
};

// Odd samples run under stalls, and even ones at full speed.
struct HostPlan {
  std::function<HostSample(int sample)> sample;
  int first_sample = 0;
  int samples = 0;
  StallPlan stalls;
  // After each of these counts of cycles with a pulse on, the host resets the core and starts the
  // sample again.
  std::deque<std::int64_t> resets_in_pulses{};
};

// It also reads a register in every cycle. During stalled samples it offers writes that change
// nothing, which the core must hold off, and puts junk on data ports that are not valid.
class Host : public ClockedModule {
 public:
  static constexpr int kResetCycles = 2;

  Host(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program);

  // The next cycle is the first of a reset.
  void begin(HostPlan plan);

 private:
  void on_edge() override;
  void restart();
  void accept(const CorePorts& core);
  void load_sample();
  [[nodiscard]] bool cuts_pulse(const CorePorts& core);
  void drive_registers(bool stalling);
  void drive_samples(bool stalling);

  int dac_bits_;
  std::vector<RegisterWrite> configuration_;
  std::vector<RegisterWrite> idle_writes_;
  std::vector<Word> read_addresses_;
  HostPlan plan_;
  std::optional<HostSample> sample_;  // The one on offer, or next to be.
  std::deque<RegisterWrite> due_writes_;
  bool offers_due_write_ = false;
  std::int64_t cycle_ = 0;
  std::size_t writes_done_ = 0;
  std::size_t inputs_sent_ = 0;
  int samples_sent_ = 0;
  int classes_taken_ = 0;
  std::size_t next_read_ = 0;
  StallPattern write_stalls_;
  StallPattern input_stalls_;
  StallPattern class_stalls_;
  HostPorts shown_;
};

}  // namespace neuristor
