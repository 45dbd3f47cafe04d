// The logistic function. Only its lower tail is stored, since sigmoid(z) = 1 - sigmoid(-z).
// Latency: 4 cycles, cannot stall. Formats: z_i is signed with ZFracBits fraction bits; value_o is
// 0 to 1 inclusive with Bits fraction bits.
module neuristor_sigmoid #(
  parameter int ZBits     = 11,
  parameter int ZFracBits = 4,
  parameter int Bits      = 6
) (
  input  logic        [3:0]     stage_clk_i,
  input  logic signed [ZBits:0] z_i,
  output logic        [Bits:0]  value_o
);
  localparam int PositionBits = neuristor_pkg::SigmoidIntBits + ZFracBits;
  localparam logic [Bits:0] One = 1 << Bits;

  logic [ZBits:0]          magnitude;
  logic [PositionBits-1:0] position_q;
  logic [Bits:0]           tail;
  logic                    negative;

  assign magnitude = z_i[ZBits] ? -z_i : z_i;

  neuristor_curve_table #(
    .Curve   (neuristor_pkg::CurveSigmoidTail),
    .IntBits (neuristor_pkg::SigmoidIntBits),
    .FracBits(ZFracBits),
    .SegmentBits((Bits - 5) / 2),  // the fewest that keep the chord within an LSB of the curve
    .ValueBits(Bits)
  ) u_tail (
    .stage_clk_i(stage_clk_i[2:1]), .position_i(position_q), .value_o(tail)
  );
  neuristor_delay_line #(.Cycles(neuristor_pkg::SigmoidLatency - 1)) u_sign (
    .stage_clk_i(stage_clk_i[2:0]), .data_i(z_i[ZBits]), .data_o(negative)
  );

  logic clk0, clk3;

  assign {clk0, clk3} = {stage_clk_i[0], stage_clk_i[3]};
  always_ff @(posedge clk0) begin
    position_q <= |magnitude[ZBits:PositionBits] ? {PositionBits{1'b1}} : magnitude[PositionBits-1:0];
  end
  always_ff @(posedge clk3) value_o <= negative ? tail : One - tail;
endmodule
