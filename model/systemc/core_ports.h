// The ports of neuristor_core during one clock cycle, grouped by who drives them. docs/core.md
// specifies them. This header is also compiled into each Verilated build, so it includes no other.
#pragma once

#include <cstdint>

namespace neuristor {

struct HostPorts {
  std::int64_t rst_n = 0;
  std::int64_t reg_write_valid = 0;
  std::int64_t reg_write_address = 0;
  std::int64_t reg_write_data = 0;
  std::int64_t reg_read_address = 0;
  std::int64_t input_valid = 0;
  std::int64_t input_code = 0;
  std::int64_t class_ready = 0;

  bool operator==(const HostPorts&) const = default;
};

struct TilePorts {
  std::int64_t row_ready = 0;
  std::int64_t read_ready = 0;
  std::int64_t column_valid = 0;
  std::int64_t column_code = 0;
  std::int64_t pulse_ready = 0;

  bool operator==(const TilePorts&) const = default;
};

struct CorePorts {
  std::int64_t trace_valid = 0;
  std::int64_t trace_address = 0;
  std::int64_t trace_a = 0;
  std::int64_t trace_current = 0;
  std::int64_t trace_x1 = 0;
  std::int64_t trace_x2 = 0;
  std::int64_t trace_v = 0;
  std::int64_t trace_u = 0;
  std::int64_t trace_clamped = 0;
  std::int64_t reg_write_ready = 0;
  std::int64_t reg_read_data = 0;
  std::int64_t input_ready = 0;
  std::int64_t class_valid = 0;
  std::int64_t class_index = 0;
  std::int64_t class_score = 0;
  std::int64_t row_valid = 0;
  std::int64_t row_layer = 0;
  std::int64_t row_index = 0;
  std::int64_t row_code = 0;
  std::int64_t row_pulses = 0;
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

  bool operator==(const CorePorts&) const = default;
};

}  // namespace neuristor
