#include "model/golden/write_drivers.h"

#include <algorithm>
#include <span>

namespace neuristor {

WriteDrivers::WriteDrivers(const CoreProgram& program, ErrorTriggeredLearner& plasticity)
    : plasticity_(plasticity),
      lanes_(program.lanes),
      has_whole_pulses_(plasticity.rule().has_whole_pulses),
      cycles_per_tick_(has_whole_pulses_ ? static_cast<double>(program.pulse_cycles) : 1) {
  for (const ProgramLayer& layer : program.layers) {
    layers_.push_back({.latched = std::vector<int>(layer.readout.inputs()), .held = {}});
  }
}

void WriteDrivers::latch_count(Word layer, Word row, Word pulses) {
  layers_[layer].latched[row] = static_cast<int>(pulses);
}

void WriteDrivers::hold_counts(Word layer) {
  if (has_whole_pulses_) return;
  auto& [latched, held] = layers_[layer];
  held.clear();
  for (int row = 0; row < std::ssize(latched); ++row) {
    if (latched[row] != 0) held.push_back({row, latched[row]});
  }
}

void WriteDrivers::select_rows(const CorePorts& core) {
  std::vector<RowPulses>& held = layers_[core.select_layer].held;
  if (core.select_first != 0) held.clear();
  for (int lane = 0; lane < lanes_; ++lane) {
    if (core.select_pulses[lane] == 0) continue;
    held.push_back(
        {(static_cast<int>(core.select_group) * lanes_) + lane, core.select_pulses[lane]});
  }
}

void WriteDrivers::select(const CorePorts& core) {
  layer_ = core.pulse_layer;
  neuron_ = core.pulse_neuron;
  pulses_.push_back({.level = core.pulse_level});
  last_pulse_ticks_ = core.pulse_last * core.pulse_width;
}

void WriteDrivers::drive(const CorePorts& core) {
  if (core.select_valid != 0) select_rows(core);
  if (core.pulse_up == core.pulse_down) return;
  ColumnPulse& pulse = pulses_.back();
  pulse.polarity = core.pulse_up != 0 ? 1 : -1;
  if (++pulse.ticks == last_pulse_ticks_) apply();
}

// A run of pulses of one width reaches a cell as one burst, which is how the fixed level writes it.
void WriteDrivers::apply() {
  for (std::span<const ColumnPulse> rest = pulses_; !rest.empty();) {
    const Word ticks = rest.front().ticks;
    const std::span<const ColumnPulse> burst(
        rest.begin(),
        std::ranges::find_if(rest, [&](const ColumnPulse& pulse) { return pulse.ticks != ticks; }));
    std::vector<RowPulses> rows;
    for (const auto [row, count] : layers_[layer_].held) {
      int received = 0;
      for (const ColumnPulse& pulse : burst) {
        if (pulse.level > 0 ? count >= pulse.level : count <= pulse.level)
          received += pulse.polarity;
      }
      if (received != 0) rows.push_back({row, received});
    }
    plasticity_.tiles(static_cast<int>(layer_))
        .write(static_cast<int>(neuron_), rows, static_cast<double>(ticks) / cycles_per_tick_);
    rest = rest.subspan(burst.size());
  }
  pulses_.clear();
}

}  // namespace neuristor
