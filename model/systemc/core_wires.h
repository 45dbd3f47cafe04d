// The SystemC signals around the core. Each carries a whole bundle of ports, because the kernel's
// cost is per signal.
#pragma once

#include <ostream>
#include <systemc>

#include "neuristor/systemc/core_ports.h"

namespace neuristor {

// sc_signal needs these to exist. Waveforms come from the RTL.
inline std::ostream& operator<<(std::ostream& out, const HostPorts& /*ports*/) {
  return out << "host";
}
inline std::ostream& operator<<(std::ostream& out, const TilePorts& /*ports*/) {
  return out << "tiles";
}
inline std::ostream& operator<<(std::ostream& out, const CorePorts& /*ports*/) {
  return out << "core";
}

struct CoreWires {
  sc_core::sc_clock clock{"clock", 10, sc_core::SC_NS};
  sc_core::sc_signal<HostPorts> host{"host"};
  sc_core::sc_signal<TilePorts> tiles{"tiles"};
  sc_core::sc_signal<CorePorts> core{"core"};
  sc_core::sc_signal<bool> stalling{"stalling"};  // The host lets the tiles stall at random.
};

// A module with one process, which runs on each rising edge and sees the cycle that the edge ends.
class ClockedModule : public sc_core::sc_module {
 protected:
  SC_HAS_PROCESS(ClockedModule);
  ClockedModule(const sc_core::sc_module_name& name, CoreWires& wires)
      : sc_module(name), wires_(wires) {
    SC_METHOD(on_edge);
    sensitive << wires.clock.posedge_event();
    dont_initialize();
  }

  virtual void on_edge() = 0;
  [[nodiscard]] CoreWires& wires() const { return wires_; }

 private:
  CoreWires& wires_;
};

}  // namespace neuristor
