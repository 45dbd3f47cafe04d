// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_leaky_registers #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                clk_i,
  input  logic                                rst_ni,
  input  logic                                ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]   bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0] reply_o,
  output logic                                leaky_load_write_o,
  output logic [LeakyRegsBits-1:0]            leaky_o
);
  `include "neuristor_types.svh"

  reg_bus_t                   bus;
  logic [31:0]                write_data, read_data;
  logic                       gated_clk, readable, writable, unused_bus;
  logic [CoefficientBits-1:0] leaky_rise_kept_q;
  logic [CoefficientBits-1:0] leaky_current_leak_q;
  logic [CoefficientBits-1:0] leaky_gain_q;
  logic [CoefficientBits-1:0] leaky_membrane_leak_q;
  logic [CurrentBits-1:0]     leaky_bias_q;
  logic [CurrentBits-1:0]     leaky_threshold_q;
  logic [CurrentBits-1:0]     leaky_reset_q;
  logic [1:0]                 leaky_mode_q;
  logic                       hits_leaky_rise_kept;
  logic                       hits_leaky_current_leak;
  logic                       hits_leaky_gain;
  logic                       hits_leaky_membrane_leak;
  logic                       hits_leaky_bias;
  logic                       hits_leaky_threshold;
  logic                       hits_leaky_reset;
  logic                       hits_leaky_mode;
  logic                       hits_leaky_load;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_leaky_rise_kept, hits_leaky_current_leak, hits_leaky_gain, hits_leaky_membrane_leak,
    hits_leaky_bias, hits_leaky_threshold, hits_leaky_reset, hits_leaky_mode,
    hits_leaky_load
  };
  assign leaky_o = {
    leaky_rise_kept_q, leaky_current_leak_q, leaky_gain_q, leaky_membrane_leak_q,
    leaky_bias_q, leaky_threshold_q, leaky_reset_q, leaky_mode_q
  };

  assign hits_leaky_rise_kept = 32'(bus.write_word) == neuristor_pkg::RegLeakyRiseKept / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_rise_kept_q <= '0;
    else if (bus.write && hits_leaky_rise_kept) leaky_rise_kept_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_leaky_current_leak = 32'(bus.write_word) == neuristor_pkg::RegLeakyCurrentLeak / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_current_leak_q <= '0;
    else if (bus.write && hits_leaky_current_leak) leaky_current_leak_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_leaky_gain = 32'(bus.write_word) == neuristor_pkg::RegLeakyGain / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_gain_q <= '0;
    else if (bus.write && hits_leaky_gain) leaky_gain_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_leaky_membrane_leak = 32'(bus.write_word) == neuristor_pkg::RegLeakyMembraneLeak / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_membrane_leak_q <= '0;
    else if (bus.write && hits_leaky_membrane_leak) leaky_membrane_leak_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_leaky_bias = 32'(bus.write_word) == neuristor_pkg::RegLeakyBias / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_bias_q <= '0;
    else if (bus.write && hits_leaky_bias) leaky_bias_q <= write_data[CurrentBits-1:0];
  end

  assign hits_leaky_threshold = 32'(bus.write_word) == neuristor_pkg::RegLeakyThreshold / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_threshold_q <= '0;
    else if (bus.write && hits_leaky_threshold) leaky_threshold_q <= write_data[CurrentBits-1:0];
  end

  assign hits_leaky_reset = 32'(bus.write_word) == neuristor_pkg::RegLeakyReset / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_reset_q <= '0;
    else if (bus.write && hits_leaky_reset) leaky_reset_q <= write_data[CurrentBits-1:0];
  end

  assign hits_leaky_mode = 32'(bus.write_word) == neuristor_pkg::RegLeakyMode / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) leaky_mode_q <= '0;
    else if (bus.write && hits_leaky_mode) leaky_mode_q <= write_data[1:0];
  end

  assign hits_leaky_load = 32'(bus.write_word) == neuristor_pkg::RegLeakyLoad / 4 && !bus.busy;
  assign leaky_load_write_o = bus.write && hits_leaky_load;

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      neuristor_pkg::RegLeakyRiseKept / 4:     read_data = 32'(leaky_rise_kept_q);
      neuristor_pkg::RegLeakyCurrentLeak / 4:  read_data = 32'(leaky_current_leak_q);
      neuristor_pkg::RegLeakyGain / 4:         read_data = 32'(leaky_gain_q);
      neuristor_pkg::RegLeakyMembraneLeak / 4: read_data = 32'(leaky_membrane_leak_q);
      neuristor_pkg::RegLeakyBias / 4:         read_data = 32'(leaky_bias_q);
      neuristor_pkg::RegLeakyThreshold / 4:    read_data = 32'(leaky_threshold_q);
      neuristor_pkg::RegLeakyReset / 4:        read_data = 32'(leaky_reset_q);
      neuristor_pkg::RegLeakyMode / 4:         read_data = 32'(leaky_mode_q);
      default:                                 {readable, read_data} = '0;
    endcase
  end
endmodule
