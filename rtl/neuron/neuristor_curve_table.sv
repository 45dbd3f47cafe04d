// A falling curve, by linear interpolation in a table that is computed at elaboration:
// 1 / (1 + e^p) for CurveSigmoidTail, or 1 / (1 + p) for CurveReciprocal.
// Latency: 2 cycles, cannot stall. Formats: position_i is p, unsigned, with IntBits whole bits and
// FracBits fraction bits, of which the top SegmentBits pick a segment. value_o is 0 to 1 inclusive.
module neuristor_curve_table #(
  parameter int Curve       = neuristor_pkg::CurveSigmoidTail,
  parameter int IntBits     = 1,
  parameter int FracBits    = 2,
  parameter int SegmentBits = 1,
  parameter int ValueBits   = 4
) (
  input  logic [1:0]                  stage_clk_i,
  input  logic [IntBits+FracBits-1:0] position_i,
  output logic [ValueBits:0]          value_o
);
  localparam int Segments   = 1 << (IntBits + SegmentBits);
  localparam int OffsetBits = FracBits - SegmentBits;
  localparam int DropBits   = ValueBits - SegmentBits + 1;  // neither slope is steeper than 1
  localparam int FallBits   = DropBits + OffsetBits;

  (* mem2reg *) logic [ValueBits:0]  knots[Segments+1];
  (* mem2reg *) logic [ValueBits:0]  starts[Segments];
  (* mem2reg *) logic [DropBits-1:0] drops[Segments];

  for (genvar i = 0; i <= Segments; i++) begin : gen_knot
    localparam real Position = 1.0 * i / (1 << SegmentBits);
    localparam real Divisor = 1.0 + (Curve == neuristor_pkg::CurveReciprocal ? Position : $exp(Position));
    localparam int Knot = $rtoi((1 << ValueBits) / Divisor + 0.5);
    assign knots[i] = Knot[ValueBits:0];
  end
  for (genvar i = 0; i < Segments; i++) begin : gen_segment
    assign starts[i] = knots[i];
    assign drops[i]  = DropBits'(knots[i] - knots[i+1]);
  end

  logic [IntBits+SegmentBits-1:0] segment;
  logic [ValueBits:0]             start_q;
  logic [DropBits-1:0]            drop_q;
  logic [OffsetBits-1:0]          offset_q;
  logic [FallBits-1:0]            fall;

  assign segment = position_i[IntBits+FracBits-1:OffsetBits];
  assign fall    = drop_q * offset_q + FallBits'(1 << (OffsetBits - 1));

  logic clk1, clk0;

  assign {clk1, clk0} = stage_clk_i;
  always_ff @(posedge clk0) begin
    start_q  <= starts[segment];
    drop_q   <= drops[segment];
    offset_q <= position_i[OffsetBits-1:0];
  end
  always_ff @(posedge clk1) value_o <= start_q - (ValueBits + 1)'(fall >> OffsetBits);
endmodule
