// Plays the system around the core: resets it, configures it, feeds samples and takes classes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "neuristor/fixed/program.h"
#include "neuristor/systemc/core_wires.h"
#include "neuristor/systemc/register_file.h"
#include "neuristor/systemc/stall_pattern.h"

namespace neuristor {

struct HostSample {
  std::vector<Word> input_codes;
  bool stalled = false;
};

// It also reads a register in every cycle. During stalled samples it offers writes that change
// nothing, which the core must hold off, and puts junk on data ports that are not valid.
class Host : public ClockedModule {
 public:
  static constexpr int kResetCycles = 2;

  Host(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program);

  // The next cycle is the first of a reset.
  void begin(std::vector<HostSample> samples, const StallPlan& stalls);

 private:
  void on_edge() override;
  void accept(const CorePorts& core);
  void drive_registers(bool stalling);
  void drive_samples(bool stalling);

  int dac_bits_;
  std::vector<RegisterWrite> configuration_;
  std::vector<Word> read_addresses_;
  std::vector<HostSample> samples_;
  std::int64_t cycle_ = 0;
  std::size_t writes_done_ = 0;
  std::size_t samples_sent_ = 0;
  std::size_t inputs_sent_ = 0;
  std::size_t classes_taken_ = 0;
  std::size_t next_read_ = 0;
  StallPattern write_stalls_;
  StallPattern input_stalls_;
  StallPattern class_stalls_;
  HostPorts shown_;
};

}  // namespace neuristor
