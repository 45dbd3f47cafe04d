// Compares the RTL's outputs with the golden model's.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "neuristor/systemc/core_ports.h"

namespace neuristor {

struct ComparedPort {
  std::string_view name;
  std::int64_t CorePorts::* value;
  std::int64_t CorePorts::* valid;  // A data port counts only while this is high on both sides.

  [[nodiscard]] constexpr bool differs(const CorePorts& golden, const CorePorts& rtl) const {
    return golden.*value != rtl.*value && (valid == nullptr || (golden.*valid & rtl.*valid) != 0);
  }
};

// Causes come before their effects, so the first difference is the one to look at.
inline constexpr auto kComparedPorts = std::to_array<ComparedPort>({
    {"trace_valid_o", &CorePorts::trace_valid, nullptr},
    {"trace_address_o", &CorePorts::trace_address, &CorePorts::trace_valid},
    {"trace_a_o", &CorePorts::trace_a, &CorePorts::trace_valid},
    {"trace_current_o", &CorePorts::trace_current, &CorePorts::trace_valid},
    {"trace_x1_o", &CorePorts::trace_x1, &CorePorts::trace_valid},
    {"trace_x2_o", &CorePorts::trace_x2, &CorePorts::trace_valid},
    {"trace_v_o", &CorePorts::trace_v, &CorePorts::trace_valid},
    {"trace_u_o", &CorePorts::trace_u, &CorePorts::trace_valid},
    {"trace_clamped_o", &CorePorts::trace_clamped, &CorePorts::trace_valid},
    {"row_valid_o", &CorePorts::row_valid, nullptr},
    {"row_layer_o", &CorePorts::row_layer, &CorePorts::row_valid},
    {"row_index_o", &CorePorts::row_index, &CorePorts::row_valid},
    {"row_code_o", &CorePorts::row_code, &CorePorts::row_valid},
    {"row_pulses_o", &CorePorts::row_pulses, &CorePorts::row_valid},
    {"pulse_valid_o", &CorePorts::pulse_valid, nullptr},
    {"pulse_layer_o", &CorePorts::pulse_layer, &CorePorts::pulse_valid},
    {"pulse_neuron_o", &CorePorts::pulse_neuron, &CorePorts::pulse_valid},
    {"pulse_level_o", &CorePorts::pulse_level, &CorePorts::pulse_valid},
    {"pulse_width_o", &CorePorts::pulse_width, &CorePorts::pulse_valid},
    {"pulse_last_o", &CorePorts::pulse_last, &CorePorts::pulse_valid},
    {"pulse_up_o", &CorePorts::pulse_up, nullptr},
    {"pulse_down_o", &CorePorts::pulse_down, nullptr},
    {"read_valid_o", &CorePorts::read_valid, nullptr},
    {"read_layer_o", &CorePorts::read_layer, &CorePorts::read_valid},
    {"column_ready_o", &CorePorts::column_ready, nullptr},
    {"class_valid_o", &CorePorts::class_valid, nullptr},
    {"class_index_o", &CorePorts::class_index, &CorePorts::class_valid},
    {"class_score_o", &CorePorts::class_score, &CorePorts::class_valid},
    {"input_ready_o", &CorePorts::input_ready, nullptr},
    {"reg_write_ready_o", &CorePorts::reg_write_ready, nullptr},
    {"reg_read_data_o", &CorePorts::reg_read_data, nullptr},
});
static_assert(kComparedPorts.size() * sizeof(std::int64_t) == sizeof(CorePorts),
              "every output is compared");

[[nodiscard]] inline bool ports_differ(const CorePorts& golden, const CorePorts& rtl) {
  bool differ = false;
#pragma GCC unroll 32
  for (const ComparedPort& port : kComparedPorts) differ |= port.differs(golden, rtl);
  return differ;
}

}  // namespace neuristor
