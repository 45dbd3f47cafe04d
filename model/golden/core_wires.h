// The SystemC signals around the core. Each carries a whole bundle of ports, because the kernel's
// cost is per signal.
#pragma once

#include <concepts>
#include <ostream>
#include <systemc>

#include "model/golden/core_ports.h"
#include "model/golden/slot_order.h"

namespace neuristor {

// A signal needs this to exist. Waveforms come from the RTL.
template <typename Ports>
  requires std::same_as<Ports, HostPorts> || std::same_as<Ports, TilePorts> ||
           std::same_as<Ports, CorePorts> || std::same_as<Ports, NeuronPlace>
std::ostream& operator<<(std::ostream& out, const Ports& /*ports*/) {
  return out << "ports";
}

// Nothing happens on a falling edge, and an sc_clock would take the kernel round four times a
// cycle.
class RisingEdges : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(RisingEdges);
  RisingEdges(const sc_core::sc_module_name& name, const sc_core::sc_time& period)
      : sc_module(name), period_(period) {
    SC_METHOD(plan_next);
    sensitive << edge_;
  }

  [[nodiscard]] const sc_core::sc_event& edge() const { return edge_; }

 private:
  void plan_next() { edge_.notify(period_); }

  sc_core::sc_time period_;
  sc_core::sc_event edge_;
};

// Unlike a signal, a buffer does not compare each new value with the old.
template <typename Ports>
using PortWires = sc_core::sc_buffer<Ports, sc_core::SC_UNCHECKED_WRITERS>;

struct CoreWires {
  RisingEdges clock{"clock", {10, sc_core::SC_NS}};
  PortWires<HostPorts> host{"host"};
  PortWires<TilePorts> tiles{"tiles"};
  PortWires<CorePorts> core{"core"};
  // For messages: the update that is on the trace port, or else the next one due there.
  PortWires<NeuronPlace> place{"place"};
  sc_core::sc_signal<bool, sc_core::SC_UNCHECKED_WRITERS> stalling{
      "stalling"};  // The host lets the tiles stall at random.
};

// A module with one process, which runs on each rising edge and sees the cycle that the edge ends.
class ClockedModule : public sc_core::sc_module {
 protected:
  SC_HAS_PROCESS(ClockedModule);
  ClockedModule(const sc_core::sc_module_name& name, CoreWires& wires)
      : sc_module(name), wires_(wires) {
    SC_METHOD(on_edge);
    sensitive << wires.clock.edge();
    dont_initialize();
  }

  virtual void on_edge() = 0;
  [[nodiscard]] CoreWires& wires() const { return wires_; }

 private:
  CoreWires& wires_;
};

}  // namespace neuristor
