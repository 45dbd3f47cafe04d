#include "neuristor/cosim/host.h"

#include <utility>

#include "neuristor/systemc/configuration.h"

namespace neuristor {

Host::Host(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program)
    : ClockedModule(name, wires),
      dac_bits_(program.dac_bits),
      configuration_(configuration_for(program)),
      idle_writes_(configuration_),
      read_addresses_(RegisterFile(variant_for(program)).addresses()) {
  std::erase_if(idle_writes_, is_learning_state);
  read_addresses_.push_back(spec::kRegFeedback);  // It cannot be read.
  read_addresses_.push_back(low_bits(read_addresses_.rbegin()[1] + spec::kLayerRegStride,
                                     spec::kRegAddressBits));  // No register.
}

void Host::begin(HostPlan plan) {
  plan_ = std::move(plan);
  classes_taken_ = 0;
  write_stalls_ = {plan_.stalls, StalledPort::kRegisterWrite};
  input_stalls_ = {plan_.stalls, StalledPort::kInput};
  class_stalls_ = {plan_.stalls, StalledPort::kClass};
  restart();
}

void Host::restart() {
  cycle_ = 0;
  writes_done_ = inputs_sent_ = next_read_ = 0;
  samples_sent_ = classes_taken_;
  due_writes_.assign(configuration_.begin(), configuration_.end());
  load_sample();
  shown_ = {};
}

void Host::on_edge() {
  if (cuts_pulse(wires().core.read())) restart();
  if (cycle_++ >= kResetCycles) {
    accept(wires().core.read());
    shown_.rst_n = 1;
    const bool stalling =
        classes_taken_ < plan_.samples && (plan_.first_sample + classes_taken_) % 2 == 1;
    drive_registers(stalling);
    drive_samples(stalling);
    wires().stalling.write(stalling);
  }
  wires().host.write(shown_);
}

bool Host::cuts_pulse(const CorePorts& core) {
  std::deque<std::int64_t>& resets = plan_.resets_in_pulses;
  if (resets.empty() || (shown_.rst_n & (core.pulse_up | core.pulse_down)) == 0 ||
      --resets.front() > 0)
    return false;
  resets.pop_front();
  return true;
}

void Host::accept(const CorePorts& core) {
  if ((shown_.reg_write_valid & core.reg_write_ready) != 0) {
    shown_.reg_write_valid = 0;
    ++writes_done_;
    if (offers_due_write_) due_writes_.pop_front();
  }
  if ((shown_.input_valid & core.input_ready) != 0) {
    shown_.input_valid = 0;
    if (++inputs_sent_ == sample_->input_codes.size()) {
      inputs_sent_ = 0;
      ++samples_sent_;
      load_sample();
    }
  }
  if ((shown_.class_ready & core.class_valid) != 0) ++classes_taken_;
}

void Host::load_sample() {
  sample_.reset();
  if (samples_sent_ == plan_.samples) return;
  sample_ = plan_.sample(plan_.first_sample + samples_sent_);
  due_writes_.insert(due_writes_.end(), sample_->writes.begin(), sample_->writes.end());
}

void Host::drive_registers(bool stalling) {
  shown_.reg_read_address = read_addresses_[next_read_];
  if (++next_read_ == read_addresses_.size()) next_read_ = 0;

  const bool burst = stalling && write_stalls_.stalls_next();
  if (shown_.reg_write_valid != 0) return;
  offers_due_write_ = !due_writes_.empty();
  if (offers_due_write_ ? !burst : burst) {
    const RegisterWrite& write =
        offers_due_write_ ? due_writes_.front() : idle_writes_[writes_done_ % idle_writes_.size()];
    shown_.reg_write_valid = 1;
    shown_.reg_write_address = write.address;
    shown_.reg_write_data = write.data;
  } else if (stalling) {
    shown_.reg_write_address = shown_.reg_read_address;
    shown_.reg_write_data = junk(cycle_);
  }
}

// The next sample is offered as soon as its own writes are done, so the core itself has to make it
// wait.
void Host::drive_samples(bool stalling) {
  shown_.class_ready = stalling && class_stalls_.stalls_next() ? 0 : 1;
  if (!(stalling && input_stalls_.stalls_next()) && sample_ &&
      (sample_->writes.empty() || due_writes_.empty())) {
    shown_.input_valid = 1;
  }
  shown_.input_code = shown_.input_valid != 0
                          ? saturate(sample_->input_codes[inputs_sent_], dac_bits_)
                          : sign_extend(junk(cycle_), dac_bits_);
}

}  // namespace neuristor
