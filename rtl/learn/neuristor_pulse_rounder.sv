// Rounds what an event wants of one group of rows to whole pulses. A dither makes the rounding right on
// average. With carries, it rounds to a step of the carry, and the carry keeps what is less than a pulse.
// Latency: 4 cycles, cannot stall. valid_o stays 0 for a group that gets no pulse.
// Formats: the strength and the dither are unsigned parts of a pulse. The rest is signed, and cannot overflow.
module neuristor_pulse_rounder #(
  `include "neuristor_parameters.svh"
) (
  input  logic                                      clk_i,
  input  logic                                      rst_ni,
  input  logic                                      carry_rst_ni,
  input  logic                                      clear_i,
  output logic                                      is_clear_o,
  // Steady during an event
  input  logic                                      up_i,
  input  logic [neuristor_pkg::PulseFracBits-1:0]   strength_i,
  input  logic [neuristor_pkg::PulseFracBits-1:0]   dither_i,  // of row 0
  input  logic [CarryAddressBits-1:0]               first_word_i,
  // A group in each cycle
  input  logic                                      valid_i,
  input  logic [RowGroupBits-1:0]                   group_i,
  input  logic [Lanes*neuristor_pkg::LevelBits-1:0] counts_i,
  output logic                                      valid_o,
  output logic [RowGroupBits-1:0]                   group_o,
  output logic [Lanes*neuristor_pkg::LevelBits-1:0] pulses_o
);
  localparam int LevelBits  = neuristor_pkg::LevelBits;
  localparam int FracBits   = neuristor_pkg::PulseFracBits;
  localparam int KeptBits   = CarryBits != 0 ? CarryBits - 1 : 0;  // of the fraction
  localparam int DitherBits = FracBits - KeptBits;
  localparam int WantedBits = LevelBits + FracBits;
  localparam int MoveBits   = LevelBits + KeptBits;

  logic [Lanes*MoveBits-1:0]  moves_d, moves_q, late_moves_q;
  logic [Lanes*LevelBits-1:0] counts_q, pulses;
  logic [RowGroupBits-1:0]    early_group_q, group_q, late_group_q;
  logic [FracBits-1:0]        group_dither_q;
  logic                       early_valid_q, valid_q, is_moved, is_moved_q;

  assign is_moved = valid_q && moves_q != '0;

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [LevelBits-1:0]  count, directed;
    logic signed [FracBits:0]     strength;
    logic signed [WantedBits-1:0] wanted, dithered;
    logic        [FracBits-1:0]   dither;

    assign count    = counts_q[i*LevelBits+:LevelBits];
    assign directed = up_i ? count : -count;
    assign strength = {1'b0, strength_i};
    assign wanted   = strength * directed;
    assign dither   = group_dither_q + FracBits'(i * neuristor_pkg::DitherRowStep);
    assign dithered = wanted + WantedBits'({{LevelBits{1'b0}}, dither} >> KeptBits);
    assign moves_d[i*MoveBits+:MoveBits] = MoveBits'(dithered >>> DitherBits);
  end

  if (CarryBits != 0) begin : gen_carries
    logic [Lanes*CarryBits-1:0] stored, kept;

    neuristor_carry_ram #(`NEURISTOR_PARAMETERS) u_carries (
      .clk_i, .rst_ni(carry_rst_ni), .clear_i, .is_clear_o,
      .read_i   (is_moved),
      .address_i(first_word_i + CarryAddressBits'(group_q)),
      .carries_o(stored),
      .write_i  (is_moved_q),
      .carries_i(kept)
    );
    // Division towards 0, so a cell that has had a pulse needs a whole one the other way to go back.
    for (genvar i = 0; i < Lanes; i++) begin : gen_lane
      logic signed [CarryBits-1:0] carry;
      logic        [MoveBits-1:0]  sum;
      logic                        rounds_up;

      assign carry     = stored[i*CarryBits+:CarryBits];
      assign sum       = late_moves_q[i*MoveBits+:MoveBits] + MoveBits'(carry);
      assign rounds_up = sum[MoveBits-1] && sum[KeptBits-1:0] != '0;
      assign pulses[i*LevelBits+:LevelBits] = sum[MoveBits-1:KeptBits] + LevelBits'(rounds_up);
      assign kept[i*CarryBits+:CarryBits]   = {rounds_up, sum[KeptBits-1:0]};
    end
  end else begin : gen_no_carries
    logic unused_inputs;
    assign unused_inputs = ^{carry_rst_ni, clear_i, first_word_i};
    assign is_clear_o    = 1'b1;
    assign pulses        = late_moves_q;
  end

  always_ff @(posedge clk_i) begin
    if (valid_i) begin
      {early_group_q, counts_q} <= {group_i, counts_i};
      group_dither_q <= dither_i + FracBits'(group_i) * FracBits'(Lanes * neuristor_pkg::DitherRowStep);
    end
    if (early_valid_q) {group_q, moves_q} <= {early_group_q, moves_d};
    if (is_moved) {late_group_q, late_moves_q} <= {group_q, moves_q};
    if (is_moved_q) {group_o, pulses_o} <= {late_group_q, pulses};
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {early_valid_q, valid_q, is_moved_q, valid_o} <= '0;
    else {early_valid_q, valid_q, is_moved_q, valid_o} <= {valid_i, early_valid_q, is_moved, is_moved_q && pulses != '0};
  end
endmodule
