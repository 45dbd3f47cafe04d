#include "model/golden/golden_bus.h"

#include <utility>

namespace neuristor {

std::optional<RegisterWrite> GoldenBus::advance(const HostPorts& host,
                                                const RegisterFile& registers) {
  const bool serves_read = read_address_ && !read_answer_;
  if (host.axi_rready != 0) read_answer_.reset();
  if (serves_read) {
    read_answer_.emplace(registers.read(*std::exchange(read_address_, std::nullopt)));
  } else if (!read_address_ && host.axi_arvalid != 0) {
    read_address_ = host.axi_araddr;
  }

  const std::optional<RegisterWrite> write = due_write();
  if (host.axi_bready != 0) write_accepted_.reset();
  if (!write) {
    if (!write_address_ && host.axi_awvalid != 0) write_address_ = host.axi_awaddr;
    if (!write_data_ && host.axi_wvalid != 0) write_data_ = {0, host.axi_wdata, host.axi_wstrb};
    return std::nullopt;
  }
  write_data_.reset();
  write_address_.reset();
  write_accepted_ = registers.accepts(*write);
  return write_accepted_ == true ? write : std::nullopt;
}

std::optional<RegisterWrite> GoldenBus::due_write() const {
  if (!write_address_ || !write_data_ || write_accepted_.has_value()) return std::nullopt;
  return RegisterWrite{*write_address_ & ~Word{3}, write_data_->data, write_data_->strobes};
}

void GoldenBus::show(CorePorts& ports) const {
  ports.axi_awready = flag(!write_address_);
  ports.axi_wready = flag(!write_data_);
  ports.axi_bvalid = flag(write_accepted_.has_value());
  ports.axi_bresp = write_accepted_ == true ? kAxiOkay : kAxiSlaveError;
  ports.axi_arready = flag(!read_address_);
  ports.axi_rvalid = flag(read_answer_.has_value());
  if (!read_answer_) return;
  ports.axi_rresp = read_answer_->has_value() ? kAxiOkay : kAxiSlaveError;
  ports.axi_rdata = read_answer_->value_or(0);
}

}  // namespace neuristor
