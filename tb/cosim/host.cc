#include "neuristor/cosim/host.h"

#include <utility>

namespace neuristor {

Host::Host(const sc_core::sc_module_name& name, CoreWires& wires, const Program& program)
    : ClockedModule(name, wires),
      dac_bits_(program.dac_bits),
      configuration_(configuration_for(program)),
      read_addresses_(RegisterFile(variant_for(program)).addresses()) {
  read_addresses_.push_back(read_addresses_.back() + spec::kLayerRegStride);  // No register.
}

void Host::begin(std::vector<HostSample> samples, const StallPlan& stalls) {
  samples_ = std::move(samples);
  cycle_ = 0;
  writes_done_ = samples_sent_ = inputs_sent_ = classes_taken_ = next_read_ = 0;
  write_stalls_ = {stalls, StalledPort::kRegisterWrite};
  input_stalls_ = {stalls, StalledPort::kInput};
  class_stalls_ = {stalls, StalledPort::kClass};
  shown_ = {};
}

void Host::on_edge() {
  if (cycle_++ >= kResetCycles) {
    accept(wires().core.read());
    shown_.rst_n = 1;
    const bool stalling = classes_taken_ < samples_.size() && samples_[classes_taken_].stalled;
    drive_registers(stalling);
    drive_samples(stalling);
    wires().stalling.write(stalling);
  }
  wires().host.write(shown_);
}

void Host::accept(const CorePorts& core) {
  if ((shown_.reg_write_valid & core.reg_write_ready) != 0) {
    shown_.reg_write_valid = 0;
    ++writes_done_;
  }
  if ((shown_.input_valid & core.input_ready) != 0) {
    shown_.input_valid = 0;
    if (++inputs_sent_ == samples_[samples_sent_].input_codes.size()) {
      inputs_sent_ = 0;
      ++samples_sent_;
    }
  }
  if ((shown_.class_ready & core.class_valid) != 0) ++classes_taken_;
}

void Host::drive_registers(bool stalling) {
  shown_.reg_read_address = read_addresses_[next_read_];
  if (++next_read_ == read_addresses_.size()) next_read_ = 0;

  const bool burst = stalling && write_stalls_.stalls_next();
  if (shown_.reg_write_valid != 0) return;
  const bool configuring = writes_done_ < configuration_.size();
  if (configuring ? !burst : burst) {
    const RegisterWrite& write = configuration_[writes_done_ % configuration_.size()];
    shown_.reg_write_valid = 1;
    shown_.reg_write_address = write.address;
    shown_.reg_write_data = write.data;
  } else if (stalling) {
    shown_.reg_write_address = shown_.reg_read_address;
    shown_.reg_write_data = junk(cycle_);
  }
}

// The next sample is offered at once, so the core itself has to make it wait.
void Host::drive_samples(bool stalling) {
  shown_.class_ready = stalling && class_stalls_.stalls_next() ? 0 : 1;
  if (!(stalling && input_stalls_.stalls_next()) && samples_sent_ < samples_.size()) {
    shown_.input_valid = 1;
  }
  shown_.input_code = shown_.input_valid != 0
                          ? saturate(samples_[samples_sent_].input_codes[inputs_sent_], dac_bits_)
                          : sign_extend(junk(cycle_), dac_bits_);
}

}  // namespace neuristor
