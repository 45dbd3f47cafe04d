// One step of a volatile memristor's state:
//   x += rate * ((1 - x) * sigmoid(z - on) - x * sigmoid(off - z))
// Latency: 8 cycles, cannot stall. Formats: z_i, on_i and off_i are signed voltages over k_th; x is
// a fraction that clamps just below 1 and cannot go below 0. on_i, off_i and rate_i are held steady.
module neuristor_memristor #(
  `include "neuristor_parameters.svh"
) (
  input  logic        [7:0]                 stage_clk_i,
  input  logic signed [ZBits-1:0]           on_i,
  input  logic signed [ZBits-1:0]           off_i,
  input  logic        [CoefficientBits-1:0] rate_i,
  input  logic signed [ZBits-1:0]           z_i,
  input  logic        [XBits-1:0]           x_i,
  output logic        [XBits-1:0]           x_o,
  output logic                              clamped_o
);
  localparam int SBits     = SigmoidBits;
  localparam int DriveBits = XBits + 2;  // -1 to 1 inclusive
  localparam int WideBits  = DriveBits + SBits;

  logic signed [ZBits:0]       above_on_q, below_off_q;
  logic        [SBits:0]       turning_on, turning_off;
  logic        [SBits+1:0]     turning;
  logic        [XBits-1:0]     x_at_drive, x_at_sum;
  logic        [WideBits-1:0]  drive_wide;
  logic signed [DriveBits-1:0] drive_q;
  logic signed [XBits:0]       change;  // modulo 2, which is enough for a sum from 0 to 1
  logic        [XBits:0]       x_wide;

  neuristor_sigmoid #(.ZBits(ZBits), .ZFracBits(ZFracBits), .Bits(SigmoidBits)) u_on (
    .stage_clk_i(stage_clk_i[4:1]), .z_i(above_on_q), .value_o(turning_on)
  );
  neuristor_sigmoid #(.ZBits(ZBits), .ZFracBits(ZFracBits), .Bits(SigmoidBits)) u_off (
    .stage_clk_i(stage_clk_i[4:1]), .z_i(below_off_q), .value_o(turning_off)
  );
  neuristor_delay_line #(.Bits(XBits), .Cycles(1 + neuristor_pkg::SigmoidLatency)) u_x_to_drive (
    .stage_clk_i(stage_clk_i[4:0]), .data_i(x_i), .data_o(x_at_drive)
  );

  // The bracket is on - x * (on + off), which takes one multiplier.
  assign turning    = {1'b0, turning_on} + {1'b0, turning_off};
  assign drive_wide = (WideBits'(turning_on) << XBits) - x_at_drive * turning + (WideBits'(1) << (SBits - 1));

  neuristor_fraction_product #(.Bits(DriveBits), .FractionBits(CoefficientBits), .OutBits(XBits + 1)) u_change (
    .clk_i(stage_clk_i[6]), .value_i(drive_q), .fraction_i(rate_i), .product_o(change)
  );
  neuristor_delay_line #(.Bits(XBits), .Cycles(2)) u_x_to_sum (
    .stage_clk_i(stage_clk_i[6:5]), .data_i(x_at_drive), .data_o(x_at_sum)
  );
  assign x_wide = {1'b0, x_at_sum} + change;

  logic clk0, clk5, clk7;

  assign {clk0, clk5, clk7} = {stage_clk_i[0], stage_clk_i[5], stage_clk_i[7]};
  always_ff @(posedge clk0) begin
    above_on_q  <= (ZBits + 1)'(z_i) - (ZBits + 1)'(on_i);
    below_off_q <= (ZBits + 1)'(off_i) - (ZBits + 1)'(z_i);
  end
  always_ff @(posedge clk5) drive_q <= DriveBits'(drive_wide >> SBits);
  always_ff @(posedge clk7) begin
    x_o       <= x_wide[XBits] ? {XBits{1'b1}} : x_wide[XBits-1:0];
    clamped_o <= x_wide[XBits];
  end
endmodule
