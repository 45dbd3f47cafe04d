// The golden model of the AXI4-Lite port, from docs/hardware/ports.md.
#pragma once

#include <optional>

#include "model/golden/core_ports.h"
#include "model/golden/register_file.h"

namespace neuristor {

class GoldenBus {
 public:
  // Serves a read, and answers a write. That write, if it is accepted, is returned: it takes effect
  // after everything else in the cycle.
  [[nodiscard]] std::optional<RegisterWrite> advance(const HostPorts& host,
                                                     const RegisterFile& registers);
  void show(CorePorts& ports) const;
  // The write that is served in the present cycle.
  [[nodiscard]] std::optional<RegisterWrite> due_write() const;

 private:
  std::optional<Word> write_address_;
  std::optional<RegisterWrite> write_data_;
  std::optional<bool> write_accepted_;
  std::optional<Word> read_address_;
  std::optional<std::optional<Word>> read_answer_;  // The inner one is empty for an error.
};

}  // namespace neuristor
