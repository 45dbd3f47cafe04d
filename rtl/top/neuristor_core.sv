// neuristor_top with the ports of the first release. It has no test enable and no abort line for the tiles,
// so its clocks always run, and Command does nothing. docs/hardware specifies each port and each cycle.
`include "neuristor_macros.svh"

module neuristor_core #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                               clk_i,
  input  logic                                               rst_ni,
  // Registers: AXI4-Lite
  input  logic                                               axi_awvalid_i,
  output logic                                               axi_awready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0]    axi_awaddr_i,
  input  logic                                               axi_wvalid_i,
  output logic                                               axi_wready_o,
  input  logic        [31:0]                                 axi_wdata_i,
  input  logic        [3:0]                                  axi_wstrb_i,
  output logic                                               axi_bvalid_o,
  input  logic                                               axi_bready_i,
  output logic        [1:0]                                  axi_bresp_o,
  input  logic                                               axi_arvalid_i,
  output logic                                               axi_arready_o,
  input  logic        [neuristor_pkg::RegAddressBits-1:0]    axi_araddr_i,
  output logic                                               axi_rvalid_o,
  input  logic                                               axi_rready_i,
  output logic        [31:0]                                 axi_rdata_o,
  output logic        [1:0]                                  axi_rresp_o,
  output logic                                               irq_o,
  // Address events in and out, and each sample's class
  input  logic                                               event_valid_i,
  output logic                                               event_ready_o,
  input  logic        [RowBits-1:0]                          event_row_i,
  input  logic signed [DacBits-1:0]                          event_value_i,
  input  logic                                               event_last_i,
  output logic                                               spike_valid_o,
  input  logic                                               spike_ready_i,
  output logic        [AddressBits-1:0]                      spike_neuron_o,
  output logic                                               spike_tick_o,
  output logic                                               class_valid_o,
  input  logic                                               class_ready_i,
  output logic        [ClassBits-1:0]                        class_index_o,
  output logic signed [ScoreBits-1:0]                        class_score_o,
  // Tiles: latch rows' DACs, start a layer's ADCs, take their codes
  output logic                                               row_valid_o,
  input  logic                                               row_ready_i,
  output logic        [LayerBits-1:0]                        row_layer_o,
  output logic        [RowGroupBits-1:0]                     row_group_o,
  output logic        [Lanes-1:0]                            row_lanes_o,
  output logic        [Lanes*DacBits-1:0]                    row_codes_o,
  output logic        [Lanes*neuristor_pkg::LevelBits-1:0]   row_pulses_o,
  output logic                                               read_valid_o,
  input  logic                                               read_ready_i,
  output logic        [LayerBits-1:0]                        read_layer_o,
  input  logic                                               column_valid_i,
  output logic                                               column_ready_o,
  input  logic        [Lanes*AdcBits-1:0]                    column_codes_i,
  // Tiles: write pulses on one neuron's column; silent without a learner
  output logic                                               pulse_valid_o,
  input  logic                                               pulse_ready_i,
  output logic        [LayerBits-1:0]                        pulse_layer_o,
  output logic        [AddressBits-1:0]                      pulse_neuron_o,
  output logic signed [neuristor_pkg::LevelBits-1:0]         pulse_level_o,
  output logic        [neuristor_pkg::PulseWidthBits-1:0]    pulse_width_o,
  output logic                                               pulse_last_o,
  output logic                                               pulse_up_o,
  output logic                                               pulse_down_o,
  // Every write to the state RAMs; cannot stall, and may be left open
  output logic        [Lanes-1:0]                            trace_lanes_o,
  output logic        [GroupBits-1:0]                        trace_group_o,
  output logic        [Lanes*CurrentBits-1:0]                trace_a_o,
  output logic        [Lanes*CurrentBits-1:0]                trace_current_o,
  output logic        [Lanes*XBits-1:0]                      trace_x1_o,
  output logic        [Lanes*XBits-1:0]                      trace_x2_o,
  output logic        [Lanes*VBits-1:0]                      trace_v_o,
  output logic        [Lanes*VBits-1:0]                      trace_u_o,
  output logic        [Lanes*neuristor_pkg::ClampedBits-1:0] trace_clamped_o
);
  `NEURISTOR_REQUIRE(needs_neuristor_top, WholePulses == 0 && Programmer == 0,
                     "WholePulses and Programmer need the ports of neuristor_top")

  // verilator lint_off PINCONNECTEMPTY
  neuristor_top #(`NEURISTOR_PARAMETERS) u_top (
    .test_enable_i(1'b1), .sense_ready_i(1'b0), .sense_code_i({neuristor_pkg::SenseBits{1'b0}}), .abort_o(),
    .select_valid_o(), .select_first_o(), .select_layer_o(), .select_group_o(), .select_pulses_o(),
    .cell_valid_o(), .cell_address_o(), .cell_target_o(), .cell_set_o(), .cell_reset_o(), .sense_valid_o(), .*
  );
  // verilator lint_on PINCONNECTEMPTY
endmodule
