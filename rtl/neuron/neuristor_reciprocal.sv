// 1 / value_i as mantissa_o * 2^-exponent_o. A value of 0 is taken as 1.
// Latency: 3 cycles, cannot stall. Formats: value_i is an unsigned integer; mantissa_o is 1/2 to 1
// inclusive with FracBits fraction bits.
module neuristor_reciprocal #(
  parameter int Bits     = 8,
  parameter int FracBits = 4
) (
  input  logic [2:0]              stage_clk_i,
  input  logic [Bits-1:0]         value_i,
  output logic [FracBits:0]       mantissa_o,
  output logic [$clog2(Bits)-1:0] exponent_o
);
  localparam int ExponentBits = $clog2(Bits);
  localparam int WideBits     = 1 << ExponentBits;

  logic [WideBits-1:0]     normalised;
  logic [ExponentBits-1:0] exponent;
  logic [FracBits-1:0]     fraction_q;

  // A binary search moves the leading one to the top.
  always_comb begin
    normalised = WideBits'(value_i);
    for (int level = ExponentBits - 1; level >= 0; level--) begin
      exponent[level] = (normalised >> (WideBits - (1 << level))) != '0;
      if (!exponent[level]) normalised = normalised << (1 << level);
    end
  end

  logic clk0;

  assign clk0 = stage_clk_i[0];
  always_ff @(posedge clk0) fraction_q <= normalised[WideBits-2-:FracBits];

  neuristor_curve_table #(
    .Curve      (neuristor_pkg::CurveReciprocal),
    .IntBits    (0),
    .FracBits   (FracBits),
    .SegmentBits(FracBits / 2),
    .ValueBits  (FracBits)
  ) u_mantissa (
    .stage_clk_i(stage_clk_i[2:1]), .position_i(fraction_q), .value_o(mantissa_o)
  );
  neuristor_delay_line #(.Bits(ExponentBits), .Cycles(neuristor_pkg::ReciprocalLatency)) u_exponent (
    .stage_clk_i(stage_clk_i), .data_i(exponent), .data_o(exponent_o)
  );
endmodule
