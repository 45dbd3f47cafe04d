// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_threshold_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic [ThresholdRegsBits-1:0]        threshold_o,
  output logic [InputRegsBits-1:0]            input_o
);
  `include "neuristor_types.svh"

  reg_bus_t                            bus;
  logic [31:0]                         write_data, read_data;
  logic                                gated_clk, readable, writable, unused_bus;
  logic [CoefficientBits-1:0]          trace_leak_q;
  logic [CoefficientBits-1:0]          refractory_leak_q;
  logic [VBits-1:0]                    refractory_step_q;
  logic [CoefficientBits-1:0]          spike_weight_q;
  logic [CoefficientBits-1:0]          input_weight_q;
  logic [CoefficientBits-1:0]          input_dac_gain_q;
  logic [neuristor_pkg::ShiftBits-1:0] input_dac_shift_q;
  logic                                hits_trace_leak;
  logic                                hits_refractory_leak;
  logic                                hits_refractory_step;
  logic                                hits_spike_weight;
  logic                                hits_input_weight;
  logic                                hits_input_dac_gain;
  logic                                hits_input_dac_shift;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_trace_leak, hits_refractory_leak, hits_refractory_step, hits_spike_weight,
    hits_input_weight, hits_input_dac_gain, hits_input_dac_shift
  };
  assign threshold_o = {
    trace_leak_q, refractory_leak_q, refractory_step_q, spike_weight_q
  };
  assign input_o = {
    input_weight_q, input_dac_gain_q, input_dac_shift_q
  };

  assign hits_trace_leak = 32'(bus.write_word) == neuristor_pkg::RegTraceLeak / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) trace_leak_q <= '0;
    else if (bus.write && hits_trace_leak) trace_leak_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_refractory_leak = 32'(bus.write_word) == neuristor_pkg::RegRefractoryLeak / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) refractory_leak_q <= '0;
    else if (bus.write && hits_refractory_leak) refractory_leak_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_refractory_step = 32'(bus.write_word) == neuristor_pkg::RegRefractoryStep / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) refractory_step_q <= '0;
    else if (bus.write && hits_refractory_step) refractory_step_q <= write_data[VBits-1:0];
  end

  assign hits_spike_weight = 32'(bus.write_word) == neuristor_pkg::RegSpikeWeight / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) spike_weight_q <= '0;
    else if (bus.write && hits_spike_weight) spike_weight_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_input_weight = 32'(bus.write_word) == neuristor_pkg::RegInputWeight / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) input_weight_q <= '0;
    else if (bus.write && hits_input_weight) input_weight_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_input_dac_gain = 32'(bus.write_word) == neuristor_pkg::RegInputDacGain / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) input_dac_gain_q <= '0;
    else if (bus.write && hits_input_dac_gain) input_dac_gain_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_input_dac_shift = 32'(bus.write_word) == neuristor_pkg::RegInputDacShift / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) input_dac_shift_q <= '0;
    else if (bus.write && hits_input_dac_shift) input_dac_shift_q <= write_data[neuristor_pkg::ShiftBits-1:0];
  end

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegTraceLeak / 4:      read_data = 32'(trace_leak_q);
      neuristor_pkg::RegRefractoryLeak / 4: read_data = 32'(refractory_leak_q);
      neuristor_pkg::RegRefractoryStep / 4: read_data = 32'(refractory_step_q);
      neuristor_pkg::RegSpikeWeight / 4:    read_data = 32'(spike_weight_q);
      neuristor_pkg::RegInputWeight / 4:    read_data = 32'(input_weight_q);
      neuristor_pkg::RegInputDacGain / 4:   read_data = 32'(input_dac_gain_q);
      neuristor_pkg::RegInputDacShift / 4:  read_data = 32'(input_dac_shift_q);
      default:                              {readable, read_data} = '0;
    endcase
  end
endmodule
