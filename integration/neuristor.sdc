# Constraints for neuristor_top in its working mode. Add your library's driving cells and loads.
create_clock -name clock -period $period [get_ports clk_i]
set_clock_uncertainty -setup [expr {$period * 0.02}] [get_clocks clock]
set_clock_uncertainty -hold [expr {$period * 0.005}] [get_clocks clock]

# The gated clocks are branches of that one. A gate sits before a part of the tree, so until the tree
# is built its enable must come early.
set_clock_gating_check -setup [expr {$period * 0.1}] -hold 0 [get_clocks clock]
set_case_analysis 0 [get_ports test_enable_i]

# A fifth of the period is left outside each port. No output depends combinationally on an input.
set inputs [get_ports {
  axi_awvalid_i axi_awaddr_i* axi_wvalid_i axi_wdata_i* axi_wstrb_i* axi_bready_i
  axi_arvalid_i axi_araddr_i* axi_rready_i
  event_valid_i event_row_i* event_value_i* event_last_i spike_ready_i class_ready_i
  row_ready_i read_ready_i column_valid_i column_codes_i* pulse_ready_i sense_ready_i sense_code_i*
}]
set_input_delay -max [expr {$period * 0.2}] -clock clock $inputs
set_input_delay -min 0 -clock clock $inputs
set_output_delay -max [expr {$period * 0.2}] -clock clock [all_outputs]
set_output_delay -min 0 -clock clock [all_outputs]

# rst_ni is released in step with the clock, and so are the resets that Command makes. All need trees, and
# their recovery and removal are timed. The core has no multicycle path and no other clock.
set_input_delay -max [expr {$period * 0.2}] -clock clock [get_ports rst_ni]
set_input_delay -min 0 -clock clock [get_ports rst_ni]
