// The ports of neuristor_top during one clock cycle, grouped by who drives them.
// docs/hardware/ports.md specifies them. This header is also compiled into each Verilated build, so
// it includes no other.
#pragma once

#include <array>
#include <cstdint>

namespace neuristor {

inline constexpr int kMostLanes = 8;
using LaneWords = std::array<std::int32_t, kMostLanes>;

inline constexpr std::int64_t kAxiOkay = 0;
inline constexpr std::int64_t kAxiSlaveError = 2;
inline constexpr std::int64_t kWholeWord = 0xF;  // As a write's strobes.

struct HostPorts {
  std::int64_t rst_n = 0;
  std::int64_t test_enable = 0;
  std::int64_t axi_awvalid = 0;
  std::int64_t axi_awaddr = 0;
  std::int64_t axi_wvalid = 0;
  std::int64_t axi_wdata = 0;
  std::int64_t axi_wstrb = 0;
  std::int64_t axi_bready = 0;
  std::int64_t axi_arvalid = 0;
  std::int64_t axi_araddr = 0;
  std::int64_t axi_rready = 0;
  std::int64_t event_valid = 0;
  std::int64_t event_row = 0;
  std::int64_t event_value = 0;
  std::int64_t event_last = 0;
  std::int64_t spike_ready = 0;
  std::int64_t class_ready = 0;

  bool operator==(const HostPorts&) const = default;
};

struct TilePorts {
  std::int64_t row_ready = 0;
  std::int64_t read_ready = 0;
  std::int64_t column_valid = 0;
  LaneWords column_codes{};
  std::int64_t pulse_ready = 0;
  std::int64_t sense_ready = 0;
  std::int64_t sense_code = 0;

  bool operator==(const TilePorts&) const = default;
};

struct CorePorts {
  std::int64_t trace_lanes = 0;
  std::int64_t trace_group = 0;
  LaneWords trace_a{};
  LaneWords trace_current{};
  LaneWords trace_x1{};
  LaneWords trace_x2{};
  LaneWords trace_v{};
  LaneWords trace_u{};
  LaneWords trace_clamped{};
  std::int64_t axi_awready = 0;
  std::int64_t axi_wready = 0;
  std::int64_t axi_bvalid = 0;
  std::int64_t axi_bresp = 0;
  std::int64_t axi_arready = 0;
  std::int64_t axi_rvalid = 0;
  std::int64_t axi_rdata = 0;
  std::int64_t axi_rresp = 0;
  std::int64_t irq = 0;
  std::int64_t event_ready = 0;
  std::int64_t spike_valid = 0;
  std::int64_t spike_neuron = 0;
  std::int64_t spike_tick = 0;
  std::int64_t class_valid = 0;
  std::int64_t class_index = 0;
  std::int64_t class_score = 0;
  std::int64_t row_valid = 0;
  std::int64_t row_layer = 0;
  std::int64_t row_group = 0;
  std::int64_t row_lanes = 0;
  LaneWords row_codes{};
  LaneWords row_pulses{};
  std::int64_t read_valid = 0;
  std::int64_t read_layer = 0;
  std::int64_t column_ready = 0;
  std::int64_t pulse_valid = 0;
  std::int64_t pulse_layer = 0;
  std::int64_t pulse_neuron = 0;
  std::int64_t pulse_level = 0;
  std::int64_t pulse_width = 0;
  std::int64_t pulse_last = 0;
  std::int64_t pulse_up = 0;
  std::int64_t pulse_down = 0;
  std::int64_t select_valid = 0;
  std::int64_t select_first = 0;
  std::int64_t select_layer = 0;
  std::int64_t select_group = 0;
  LaneWords select_pulses{};
  std::int64_t cell_valid = 0;
  std::int64_t cell_address = 0;
  std::int64_t cell_target = 0;
  std::int64_t cell_set = 0;
  std::int64_t cell_reset = 0;
  std::int64_t sense_valid = 0;
  std::int64_t abort = 0;

  bool operator==(const CorePorts&) const = default;
};

}  // namespace neuristor
