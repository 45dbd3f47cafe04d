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

HostPlan host_plan_for(const CoreProgram& program, InputCodes input_codes) {
  HostPlan plan{.configuration = configuration_for(program), .stray_writes = {}};
  plan.stray_writes = plan.configuration;
  std::erase_if(plan.stray_writes, is_learning_state);
  plan.sample = [&program, codes = std::move(input_codes)](int sample) {
    return HostSample{events_for(program, codes(sample))};
  };
  return plan;
}

Host::Host(const sc_core::sc_module_name& name, CoreWires& wires, const CoreVariant& variant)
    : ClockedModule(name, wires),
      variant_(variant),
      read_addresses_(RegisterFile(variant).addresses()) {}

void Host::begin(HostPlan plan) {
  plan_ = std::move(plan);
  classes_taken_ = 0;
  strays_sent_ = 0;
  stalls_ = Stalls(plan_.stalls);
  restart();
}

void Host::restart() {
  now_ = {};
  now_.writes.assign(plan_.configuration.begin(), plan_.configuration.end());
  samples_sent_ = classes_taken_;
  load_sample();
  shown_ = {};
}

void Host::on_edge() {
  const CorePorts& core = wires().core.read();
  if (shown_.rst_n != 0) {
    accept(core);
    if (is_reset_due(core)) restart();
  }
  if (now_.cycle++ >= kResetCycles) {
    shown_.rst_n = 1;
    stalling_ = !plan_.is_calm && classes_taken_ < plan_.samples &&
                (plan_.first_sample + classes_taken_) % 2 == 1;
    queue_writes();
    drive_bus();
    drive_streams();
    wires().stalling.write(stalling_);
  }
  wires().host.write(shown_);
}

bool Host::is_reset_due(const CorePorts& core) {
  return ((core.pulse_up | core.pulse_down) != 0 && counts_down(plan_.resets_in_pulses)) ||
         (now_.has_begun && counts_down(plan_.resets));
}

void Host::accept(const CorePorts& core) {
  const auto moves = [](Word& valid, Word ready) { return ready != 0 && std::exchange(valid, 0); };
  if (moves(shown_.axi_awvalid, core.axi_awready)) ++now_.addresses_sent;
  if (moves(shown_.axi_wvalid, core.axi_wready)) ++now_.data_sent;
  if (moves(shown_.axi_arvalid, core.axi_arready)) ++now_.reads_sent;
  if ((core.axi_bvalid & shown_.axi_bready) != 0) {
    now_.writes.pop_front();
    --now_.addresses_sent;
    --now_.data_sent;
    if (now_.awaited_writes > 0) --now_.awaited_writes;
  }
  if (moves(shown_.event_valid, core.event_ready)) {
    now_.has_begun = true;
    if (++now_.events_sent == now_.sample->events.size()) {
      ++samples_sent_;
      load_sample();
    }
  }
  if ((shown_.class_ready & core.class_valid) != 0) ++classes_taken_;
}

void Host::load_sample() {
  now_.events_sent = 0;
  now_.sample.reset();
  if (samples_sent_ < plan_.samples) now_.sample = plan_.sample(plan_.first_sample + samples_sent_);
}

void Host::queue_writes() {
  if (now_.sample && !now_.sample->writes.empty() && classes_taken_ == samples_sent_) {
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

void Host::drive_bus() {
  const Word noise = stalling_ ? junk(now_.cycle) : 0;
  const Word noisy_address = low_bits(noise >> 8, spec::kRegAddressBits);
  if (shown_.axi_awvalid == 0) {
    shown_.axi_awvalid =
        flag(now_.addresses_sent < now_.writes.size() && is_free(StalledPort::kWriteAddress));
    shown_.axi_awaddr =
        shown_.axi_awvalid != 0 ? now_.writes[now_.addresses_sent].address : noisy_address;
  }
  if (shown_.axi_wvalid == 0) {
    shown_.axi_wvalid =
        flag(now_.data_sent < now_.writes.size() && is_free(StalledPort::kWriteData));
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

// A sample is offered as soon as its own writes are done, so the core itself has to make it wait.
void Host::drive_streams() {
  shown_.class_ready = flag(is_free(StalledPort::kClass));
  shown_.spike_ready = flag(is_free(StalledPort::kSpike));
  if (shown_.event_valid != 0) return;
  shown_.event_valid = flag(now_.sample && now_.sample->writes.empty() &&
                            now_.awaited_writes == 0 && is_free(StalledPort::kEvent));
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
