// Every port of the core but the clock: its name, its width, and when it counts. The comparison,
// the Verilated builds, the gate-level simulator and the exported testbench all go by this table.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/golden/core_ports.h"
#include "model/golden/core_variant.h"

namespace neuristor {

template <typename Bundle>
struct Port {
  std::string name;         // In the RTL.
  std::string_view member;  // In the bundle.
  int bits = 0;             // Of each lane.
  bool is_signed = false;
  int lanes = 1;
  std::int64_t Bundle::* word = nullptr;  // Either this or the next.
  LaneWords Bundle::* words = nullptr;
  // An output counts only while the port at `valid` is not 0, and in the lanes that the one at
  // `filled` has set. Each is an index into the outputs, or -1.
  int valid = -1;
  int filled = -1;

  [[nodiscard]] Word get(const Bundle& bundle, int lane) const {
    return word != nullptr ? bundle.*word : (bundle.*words)[lane];
  }
  void set_bits(Bundle& bundle, int lane, Word raw) const {
    const Word value = is_signed ? sign_extend(raw, bits) : raw;
    if (word != nullptr) {
      bundle.*word = value;
    } else {
      (bundle.*words)[lane] = static_cast<std::int32_t>(value);
    }
  }
};

struct Difference {
  std::string signal;
  Word expected = 0;
  Word rtl = 0;
};

class PortTable {
 public:
  explicit PortTable(const CoreVariant& variant);

  [[nodiscard]] bool counts(const Port<CorePorts>& port, const CorePorts& values, int lane) const {
    return (port.valid < 0 || values.*outputs[port.valid].word != 0) &&
           (port.filled < 0 || ((values.*outputs[port.filled].word >> lane) & 1) != 0);
  }
  // In the ports that count on both sides.
  [[nodiscard]] bool agree(const CorePorts& golden, const CorePorts& rtl) const;
  [[nodiscard]] std::vector<Difference> differences(const CorePorts& golden,
                                                    const CorePorts& rtl) const;

  std::vector<Port<HostPorts>> host;
  std::vector<Port<TilePorts>> tiles;
  // Causes come before their effects, so the first difference is the one to look at.
  std::vector<Port<CorePorts>> outputs;

 private:
  CoreVariant variant_;
};

}  // namespace neuristor
