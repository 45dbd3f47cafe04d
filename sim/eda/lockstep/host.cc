#include "sim/eda/lockstep/host.h"

#include <utility>

namespace neuristor {
namespace {

bool counts_down(std::deque<std::int64_t>& counts) {
  if (counts.empty() || --counts.front() > 0) return false;
  counts.pop_front();
  return true;
}

}  // namespace

HostPlan host_plan_for(const CoreProgram& program, const InputCodes& input_codes) {
  HostPlan plan{.configuration = configuration_for(program), .stray_writes = {}};
  plan.stray_writes = plan.configuration;
  std::erase_if(plan.stray_writes, [&](const RegisterWrite& write) {
    return !may_be_repeated(write) ||
           (program.has_unequal_steps && write.address == spec::kRegLastStep);
  });
  plan.sample = [&program, input_codes](int index) {
    const std::vector<Word> codes = input_codes(index);
    HostSample sample{events_for(program, codes)};
    if (program.streams) {
      sample.writes = {{spec::kRegKeepState, 1}};
    } else if (program.has_unequal_steps) {
      sample.writes = {{spec::kRegLastStep, program.steps_for(codes) - 1}};
    }
    return sample;
  };
  if (program.streams) {
    plan.classes_of = [&program, input_codes](int index) {
      return program.steps_for(input_codes(index));
    };
  }
  return plan;
}

Host::Host(const sc_core::sc_module_name& name, CoreWires& wires, const CoreVariant& variant)
    : ClockedModule(name, wires),
      variant_(variant),
      read_addresses_(RegisterFile(variant).addresses()) {}

void Host::begin(HostPlan plan) {
  plan_ = std::move(plan);
  done_ = {};
  strays_sent_ = 0;
  stalls_ = Stalls(plan_.stalls);
  restart();
}

void Host::restart() {
  now_ = {};
  now_.writes.assign(plan_.configuration.begin(), plan_.configuration.end());
  samples_sent_ = done_.samples();
  load_sample();
  shown_ = {.test_enable = flag(plan_.test_enable)};
}

void Host::on_edge() {
  const CorePorts& core = wires().core.read();
  if (shown_.rst_n != 0) {
    accept(core);
    if (is_reset_due(core)) restart();
  }
  if (now_.cycle++ >= kResetCycles) {
    shown_.rst_n = 1;
    stalling_ = !plan_.is_calm && done_.samples() < plan_.samples &&
                (plan_.first_sample + done_.samples()) % 2 == 1;
    queue_command();
    queue_writes();
    drive_bus();
    drive_streams();
    wires().stalling.write(stalling_);
  }
  wires().host.write(shown_);
}

bool Host::is_reset_due(const CorePorts& core) {
  return ((core.pulse_up | core.pulse_down | core.cell_set | core.cell_reset) != 0 &&
          counts_down(plan_.resets_in_pulses)) ||
         (now_.has_begun && counts_down(plan_.resets));
}

void Host::accept(const CorePorts& core) {
  const auto moves = [](Word& valid, Word ready) { return ready != 0 && std::exchange(valid, 0); };
  if (moves(shown_.axi_awvalid, core.axi_awready)) ++now_.addresses_sent;
  if (moves(shown_.axi_wvalid, core.axi_wready)) ++now_.data_sent;
  if (moves(shown_.axi_arvalid, core.axi_arready)) ++now_.reads_sent;
  if ((core.axi_bvalid & shown_.axi_bready) != 0) take_response(core.axi_bresp == kAxiOkay);
  if (moves(shown_.event_valid, core.event_ready)) end_event();
  if ((shown_.class_ready & core.class_valid) != 0) done_.take_class(plan_);
  if (now_.writes.empty() && core.event_ready != 0 && !now_.has_begun) ++now_.rested_cycles;
  if (core.abort != 0) recover();
}

void Host::take_response(bool is_accepted) {
  const RegisterWrite write = now_.writes.front();
  now_.writes.pop_front();
  --now_.addresses_sent;
  --now_.data_sent;
  if (now_.awaited_writes > 0) --now_.awaited_writes;
  if (write.strobes != kWholeWord) return;
  if (write.address == spec::kRegEvent) --now_.bus_events;
  if (write.address == spec::kRegLastEvent || write.address == spec::kRegCommand)
    now_.awaits_bus = false;
  if (write.address == spec::kRegLastEvent && is_accepted) end_event();
}

void Host::end_event() {
  now_.has_begun = true;
  if (++now_.events_sent < now_.sample->events.size()) return;
  ++samples_sent_;
  load_sample();
}

// After an abort, the sample that has no class yet starts again.
void Host::recover() {
  shown_.event_valid = 0;
  samples_sent_ = done_.samples();
  load_sample();
  if (!now_.resets_registers) return;
  now_.writes.insert(now_.writes.end(), plan_.configuration.begin(), plan_.configuration.end());
  now_.awaited_writes = now_.writes.size();
}

void Host::queue_command() {
  std::deque<HostCommand>& commands = plan_.commands;
  if (commands.empty() || !now_.has_begun || now_.awaits_bus || --commands.front().cycles > 0)
    return;
  now_.writes.push_back({spec::kRegCommand, commands.front().data});
  now_.resets_registers = low_bits(commands.front().data >> spec::kCommandResetBit, 1) != 0;
  now_.awaits_bus = true;
  commands.pop_front();
}

void Host::load_sample() {
  now_.events_sent = 0;
  now_.sample.reset();
  if (samples_sent_ < plan_.samples) now_.sample = plan_.sample(plan_.first_sample + samples_sent_);
}

void Host::queue_writes() {
  if (now_.sample && !now_.sample->writes.empty() && done_.samples() == samples_sent_) {
    for (const RegisterWrite& write : std::exchange(now_.sample->writes, {})) {
      now_.writes.push_back(write);
    }
    now_.awaited_writes = now_.writes.size();
  }
  constexpr std::size_t kMostOutstanding = 3;
  if (stalling_ && now_.writes.size() < kMostOutstanding && !plan_.stray_writes.empty()) {
    now_.writes.push_back(plan_.stray_writes[strays_sent_++ % plan_.stray_writes.size()]);
  }
}

// While a cell is programmed the core would refuse a setting, so only a command goes out.
bool Host::may_write(std::size_t index) const {
  if (index >= now_.writes.size()) return false;
  if (!variant_.has_programmer) return true;
  if (index > 0 && now_.writes[index - 1].address / 4 == spec::kRegCellTarget / 4) return false;
  return wires().core.read().cell_valid == 0 || now_.writes[index].address == spec::kRegCommand;
}

void Host::drive_bus() {
  const Word noise = stalling_ ? junk(now_.cycle) : 0;
  const Word noisy_address = low_bits(noise >> 8, spec::kRegAddressBits);
  if (shown_.axi_awvalid == 0) {
    shown_.axi_awvalid =
        flag(may_write(now_.addresses_sent) && is_free(StalledPort::kWriteAddress));
    shown_.axi_awaddr =
        shown_.axi_awvalid != 0 ? now_.writes[now_.addresses_sent].address : noisy_address;
  }
  if (shown_.axi_wvalid == 0) {
    shown_.axi_wvalid = flag(may_write(now_.data_sent) && is_free(StalledPort::kWriteData));
    const RegisterWrite write =
        shown_.axi_wvalid != 0 ? now_.writes[now_.data_sent] : RegisterWrite{0, noise, noise >> 28};
    shown_.axi_wdata = write.data;
    shown_.axi_wstrb = write.strobes;
  }
  if (shown_.axi_arvalid == 0 && !plan_.is_calm) {
    // One read in each round goes to any address at all.
    const std::size_t turn = now_.reads_sent % (read_addresses_.size() + 1);
    shown_.axi_arvalid = flag(is_free(StalledPort::kReadAddress));
    shown_.axi_araddr = shown_.axi_arvalid != 0 && turn < read_addresses_.size()
                            ? read_addresses_[turn]
                            : noisy_address;
  }
  shown_.axi_bready = flag(is_free(StalledPort::kWriteResponse));
  shown_.axi_rready = flag(is_free(StalledPort::kReadData));
}

// A frame's last event must not overtake those on the bus.
bool Host::may_send_event() const {
  if (!now_.sample || !now_.sample->writes.empty() || now_.awaited_writes > 0 || now_.awaits_bus)
    return false;
  if (plan_.is_calm) return now_.rested_cycles >= kRestCycles && done_.samples() == samples_sent_;
  return now_.bus_events == 0 || !now_.sample->events[now_.events_sent].is_last;
}

// True if the bus takes care of the next event.
bool Host::send_by_bus() {
  constexpr int kMostOutstanding = 3;
  const InputEvent event = now_.sample->events[now_.events_sent];
  if (!now_.sample->uses_bus || (junk(event.row + event.value) & 1) != 0) return false;
  if (now_.bus_events == kMostOutstanding) return true;
  now_.writes.push_back(
      {event.is_last ? spec::kRegLastEvent : spec::kRegEvent,
       (low_bits(event.row, 16) << spec::kEventRowBit) | low_bits(event.value, 16)});
  now_.awaits_bus = event.is_last;
  if (event.is_last) return true;
  ++now_.bus_events;
  end_event();
  return true;
}

// A sample is offered as soon as its own writes are done, so the core itself has to make it wait.
void Host::drive_streams() {
  shown_.class_ready = flag(is_free(StalledPort::kClass));
  shown_.spike_ready = flag(is_free(StalledPort::kSpike));
  if (shown_.event_valid != 0) return;
  shown_.event_valid = flag(may_send_event() && is_free(StalledPort::kEvent) && !send_by_bus());
  const Word noise = stalling_ ? junk(now_.cycle) : 0;
  const InputEvent event =
      shown_.event_valid != 0
          ? now_.sample->events[now_.events_sent]
          : InputEvent{low_bits(noise, variant_.row_bits),
                       sign_extend(noise >> 8, variant_.dac_bits), (noise >> 31) != 0};
  shown_.event_row = event.row;
  shown_.event_value = event.value;
  shown_.event_last = flag(event.is_last);
}

}  // namespace neuristor
