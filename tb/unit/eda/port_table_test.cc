#include "sim/eda/lockstep/port_table.h"

#include <gmock/gmock.h>

#include "tb/support/examples.h"

namespace neuristor {
namespace {

TEST(PortTable, a_changed_output_is_found_just_when_it_counts) {
  const PortTable table(CoreVariant{.formats = {}, .dac_bits = 8, .adc_bits = 10, .lane_bits = 2});
  Random random = test_random(1);
  for (int trial = 0; trial < 100; ++trial) {
    CorePorts golden;
    golden.trace_lanes = random.integer(0, 15);
    golden.row_lanes = random.integer(0, 15);
    for (const Port<CorePorts>& port : table.outputs) {
      if (port.bits == 1) port.set_bits(golden, 0, random.integer(0, 1));
    }
    for (const Port<CorePorts>& port : table.outputs) {
      for (int lane = 0; lane < port.lanes; ++lane) {
        CorePorts rtl = golden;
        port.set_bits(rtl, lane, port.get(golden, lane) ^ 1);
        const bool counts = table.counts(port, golden, lane);
        EXPECT_EQ(table.agree(golden, rtl), !counts) << port.name << ", lane " << lane;
        EXPECT_EQ(table.differences(golden, rtl).size(), counts ? 1 : 0) << port.name;
      }
    }
  }
}

}  // namespace
}  // namespace neuristor
