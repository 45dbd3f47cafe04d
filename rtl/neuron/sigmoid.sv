// The logistic function. Only its lower tail is stored, since sigmoid(z) = 1 - sigmoid(-z).
// Latency: 4 cycles, cannot stall. Formats: z_i is signed with ZFracBits fraction bits; value_o is
// 0 to 1 inclusive with SigmoidBits fraction bits.
module sigmoid (
  input  logic                                       clk_i,
  input  logic signed [neuristor_pkg::ZBits:0]       z_i,
  output logic        [neuristor_pkg::SigmoidBits:0] value_o
);
  localparam int ZBits        = neuristor_pkg::ZBits;
  localparam int Bits         = neuristor_pkg::SigmoidBits;
  localparam int PositionBits = neuristor_pkg::SigmoidIntBits + neuristor_pkg::ZFracBits;
  localparam logic [Bits:0] One = 1 << Bits;

  logic [ZBits:0]          magnitude;
  logic [PositionBits-1:0] position_q;
  logic [Bits:0]           tail;
  logic                    negative;

  assign magnitude = z_i[ZBits] ? -z_i : z_i;

  curve_table #(
    .Curve      (neuristor_pkg::CurveSigmoidTail),
    .IntBits    (neuristor_pkg::SigmoidIntBits),
    .FracBits   (neuristor_pkg::ZFracBits),
    .SegmentBits((Bits - 5) / 2),  // the fewest that keep the chord within an LSB of the curve
    .ValueBits  (Bits)
  ) u_tail (
    .clk_i, .position_i(position_q), .value_o(tail)
  );
  delay_line #(.Cycles(neuristor_pkg::SigmoidLatency - 1)) u_sign (
    .clk_i, .data_i(z_i[ZBits]), .data_o(negative)
  );

  always_ff @(posedge clk_i) begin
    position_q <= |magnitude[ZBits:PositionBits] ? {PositionBits{1'b1}} : magnitude[PositionBits-1:0];
    value_o    <= negative ? tail : One - tail;
  end
endmodule
