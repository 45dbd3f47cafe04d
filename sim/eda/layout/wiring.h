// The ends of each net, and the wire that joins them.
#pragma once

#include <span>
#include <vector>

#include "sim/eda/layout/placement.h"

namespace neuristor {

// A cell's pin, or a port.
struct Terminal {
  Net* net = nullptr;  // In the netlist, so that it can be moved to another.
  int cell = -1;
  int pin = 0;
  double pF = 0;
  bool is_far = false;  // It is a port's or a macro's.
  Point at{};
};

struct NetEnds {
  Terminal driver;
  std::vector<Terminal> sinks;
};

// With a placement, a wire is the shortest tree of straight and upright lines between its ends, and
// a port is on the nearer side of the core. Without one, its length follows the wire model.
class Wiring {
 public:
  // Borrows the placement, which may be null.
  Wiring(const Netlist& netlist, const Pdk& pdk, const Placement* placement);

  // For each net. They point into the netlist.
  [[nodiscard]] std::vector<NetEnds> ends_of(Netlist& netlist) const;
  [[nodiscard]] double length_um(const Terminal& driver, std::span<const Terminal> sinks) const;
  [[nodiscard]] double pF_per_um() const { return model_.fF_per_um * 1e-3; }
  // Of the wire and the sinks.
  [[nodiscard]] double load_pF(const Terminal& driver, std::span<const Terminal> sinks) const;
  [[nodiscard]] double core_um2() const { return core_um2_; }

 private:
  WireModel model_;
  const Placement* placement_;
  double port_pF_;
  double core_um2_ = 0;
  double pitch_um_ = 0;
};

[[nodiscard]] Point centre_of(std::span<const Terminal> terminals);
[[nodiscard]] double distance_um(Point from, Point to);

}  // namespace neuristor
