// Generated from rtl/registers.toml by `make registers`. Do not edit.
// Latency: a write shows after 1 cycle.
// The reply is combinational, and 0 for other addresses.
module neuristor_rule_registers #(
  parameter int Base = neuristor_pkg::RuleRegBase,
  `include "neuristor_parameters.svh"
) (
  input  logic                                     clk_i,
  input  logic                                     rst_ni,
  input  logic                                     ungate_i,
  input  logic [neuristor_pkg::BusBits-1:0]        bus_i,
  output logic [neuristor_pkg::ReplyBits-1:0]      reply_o,
  input  logic                                     theta_moves_i,
  input  logic [neuristor_pkg::ThetaBits-1:0]      theta_i,
  output logic [neuristor_pkg::ThetaBits-1:0]      theta_o,
  output logic [neuristor_pkg::CountShiftBits-1:0] count_shift_o,
  output logic [CarryAddressBits-1:0]              first_carry_o,
  input  logic                                     seed_moves_i,
  input  logic [SeedBits-1:0]                      seed_i,
  output logic [SeedBits-1:0]                      seed_o,
  output logic [WidthScaleRegsBits-1:0]            width_scale_o,
  output logic [BoxRegsBits-1:0]                   box_o
);
  `include "neuristor_types.svh"

  reg_bus_t                                 bus;
  logic [31:0]                              write_data, read_data;
  logic                                     gated_clk, readable, writable, unused_bus;
  logic [neuristor_pkg::ThetaBits-1:0]      theta_q;
  logic [CoefficientBits-1:0]               width_gain_q;
  logic [neuristor_pkg::ShiftBits-1:0]      width_shift_q;
  logic [neuristor_pkg::CountShiftBits-1:0] count_shift_q;
  logic [VBits-1:0]                         box_low_q;
  logic [VBits-1:0]                         box_high_q;
  logic [CarryAddressBits-1:0]              first_carry_q;
  logic [SeedBits-1:0]                      seed_q;
  logic                                     hits_theta;
  logic                                     hits_width_gain;
  logic                                     hits_width_shift;
  logic                                     hits_count_shift;
  logic                                     hits_box_low;
  logic                                     hits_box_high;
  logic                                     hits_first_carry;
  logic                                     hits_seed;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .enable_i(bus.write || theta_moves_i || seed_moves_i), .clk_o(gated_clk)
  );

  assign bus        = bus_i;
  assign write_data = bus.data;
  assign unused_bus = ^{write_data, bus.busy};
  assign reply_o    = {writable, readable, read_data};
  assign writable = |{
    hits_theta, hits_width_gain, hits_width_shift, hits_count_shift,
    hits_box_low, hits_box_high, hits_first_carry, hits_seed
  };
  assign width_scale_o = {
    width_gain_q, width_shift_q
  };
  assign box_o = {
    box_low_q, box_high_q
  };

  assign hits_theta = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegTheta) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) theta_q <= '0;
    else if (bus.write && hits_theta) theta_q <= write_data[neuristor_pkg::ThetaBits-1:0];
    else if (theta_moves_i) theta_q <= theta_i;
  end
  assign theta_o = theta_q;

  assign hits_width_gain = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegWidthGain) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) width_gain_q <= '0;
    else if (bus.write && hits_width_gain) width_gain_q <= write_data[CoefficientBits-1:0];
  end

  assign hits_width_shift = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegWidthShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) width_shift_q <= '0;
    else if (bus.write && hits_width_shift) width_shift_q <= write_data[neuristor_pkg::ShiftBits-1:0];
  end

  assign hits_count_shift = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegCountShift) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) count_shift_q <= '0;
    else if (bus.write && hits_count_shift) count_shift_q <= write_data[neuristor_pkg::CountShiftBits-1:0];
  end
  assign count_shift_o = count_shift_q;

  assign hits_box_low = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegBoxLow) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) box_low_q <= '0;
    else if (bus.write && hits_box_low) box_low_q <= write_data[VBits-1:0];
  end

  assign hits_box_high = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegBoxHigh) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) box_high_q <= '0;
    else if (bus.write && hits_box_high) box_high_q <= write_data[VBits-1:0];
  end

  assign hits_first_carry = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegFirstCarry) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) first_carry_q <= '0;
    else if (bus.write && hits_first_carry) first_carry_q <= write_data[CarryAddressBits-1:0];
  end
  assign first_carry_o = first_carry_q;

  assign hits_seed = 32'(bus.write_word) == (Base + neuristor_pkg::RuleRegSeed) / 4 && !bus.busy;
  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) seed_q <= '0;
    else if (bus.write && hits_seed) seed_q <= write_data[SeedBits-1:0];
    else if (seed_moves_i) seed_q <= seed_i;
  end
  assign seed_o = seed_q;

  logic [31:0] read_word;
  assign read_word = 32'(bus.read_word);
  always_comb begin
    readable = 1'b1;
    case (read_word)
      (Base + neuristor_pkg::RuleRegTheta) / 4:      read_data = 32'(theta_q);
      (Base + neuristor_pkg::RuleRegWidthGain) / 4:  read_data = 32'(width_gain_q);
      (Base + neuristor_pkg::RuleRegWidthShift) / 4: read_data = 32'(width_shift_q);
      (Base + neuristor_pkg::RuleRegCountShift) / 4: read_data = 32'(count_shift_q);
      (Base + neuristor_pkg::RuleRegBoxLow) / 4:     read_data = 32'(box_low_q);
      (Base + neuristor_pkg::RuleRegBoxHigh) / 4:    read_data = 32'(box_high_q);
      (Base + neuristor_pkg::RuleRegFirstCarry) / 4: read_data = 32'(first_carry_q);
      (Base + neuristor_pkg::RuleRegSeed) / 4:       read_data = 32'(seed_q);
      default:                                       {readable, read_data} = '0;
    endcase
  end
endmodule
