// Plays the system around the core: resets it, configures it, feeds samples and takes classes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "model/golden/configuration.h"
#include "model/golden/core_wires.h"
#include "model/golden/stall_pattern.h"

namespace neuristor {

struct HostSample {
  std::vector<InputEvent> events;
  std::vector<RegisterWrite> writes{};  // They go before it, once the core is idle.
  bool uses_bus = false;  // For about half of its events. It does not mind if some are refused.
};

// A write to Command, so many cycles of a sample after the one before it.
struct HostCommand {
  std::int64_t cycles = 0;
  Word data = 0;
};

// Odd samples run under stalls, and even ones at full speed.
struct HostPlan {
  std::vector<RegisterWrite> configuration;
  // Tried in turn during stalled samples, whether or not the core is busy.
  std::vector<RegisterWrite> stray_writes;
  std::function<HostSample(int sample)> sample{};
  // A stream is one sample here, with a class for each of its frames.
  std::function<int(int sample)> classes_of = [](int /*sample*/) { return 1; };
  int first_sample = 0;
  int samples = 0;
  StallPlan stalls{};
  // A calm host never stalls, and leaves the bus alone after the configuration. It then lets the
  // core rest, and sends one sample at a time. Any other reads one register after another, all the
  // time.
  bool is_calm = false;
  bool test_enable = false;
  // After each of these counts of cycles, the host resets the core and starts the sample again. The
  // first list counts the cycles with a pulse on, and the second those of a sample.
  std::deque<std::int64_t> resets_in_pulses{};
  std::deque<std::int64_t> resets{};
  std::deque<HostCommand> commands{};
};

// Counts the classes that are taken, and so the samples that are over.
class SampleCounter {
 public:
  // Gives whether the class is its sample's last.
  bool take_class(const HostPlan& plan) {
    if (classes_left_ == 0) classes_left_ = plan.classes_of(plan.first_sample + samples_);
    if (--classes_left_ == 0) ++samples_;
    return classes_left_ == 0;
  }
  [[nodiscard]] int samples() const { return samples_; }

 private:
  int samples_ = 0;
  int classes_left_ = 0;
};

// The program's configuration, and stray writes that change nothing. It borrows the program, and
// its count of samples is still 0.
[[nodiscard]] HostPlan host_plan_for(const CoreProgram& program,
                                     const InputCodes& input_codes = {});

// During stalled samples it also puts junk on data ports that are not valid.
class Host : public ClockedModule {
 public:
  static constexpr int kResetCycles = 2;
  static constexpr int kRestCycles = 100;

  Host(const sc_core::sc_module_name& name, CoreWires& wires, const CoreVariant& variant);

  // The next cycle is the first of a reset.
  void begin(HostPlan plan);

 private:
  // All that a reset starts anew.
  struct Progress {
    std::int64_t cycle = 0;
    std::optional<HostSample> sample;  // The one on offer, or next to be.
    std::size_t events_sent = 0;
    bool has_begun = false;
    std::deque<RegisterWrite> writes;  // Each stays until it is answered.
    std::size_t addresses_sent = 0;
    std::size_t data_sent = 0;
    std::size_t awaited_writes = 0;  // The sample waits for these.
    std::size_t reads_sent = 0;
    int rested_cycles = 0;
    int bus_events = 0;       // That are not yet answered.
    bool awaits_bus = false;  // For the answer to a command, or to a frame's last event.
    bool resets_registers = false;
  };

  void on_edge() override;
  void restart();
  [[nodiscard]] bool is_reset_due(const CorePorts& core);
  void accept(const CorePorts& core);
  void take_response(bool is_accepted);
  void end_event();
  void recover();
  void load_sample();
  void queue_command();
  void queue_writes();
  void drive_bus();
  [[nodiscard]] bool may_write(std::size_t index) const;
  void drive_streams();
  [[nodiscard]] bool may_send_event() const;
  [[nodiscard]] bool send_by_bus();
  [[nodiscard]] bool is_free(StalledPort port) { return !(stalling_ && stalls_.next(port)); }

  CoreVariant variant_;
  std::vector<Word> read_addresses_;
  HostPlan plan_;
  Progress now_;
  int samples_sent_ = 0;
  SampleCounter done_;
  std::size_t strays_sent_ = 0;
  bool stalling_ = false;
  Stalls stalls_;
  HostPorts shown_;
};

}  // namespace neuristor
