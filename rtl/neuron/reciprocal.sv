// 1 / value_i as mantissa_o * 2^-exponent_o. A value of 0 is taken as 1.
// Latency: 3 cycles, cannot stall. Formats: value_i is an unsigned integer; mantissa_o is 1/2 to 1
// inclusive with ReciprocalBits fraction bits.
module reciprocal #(
  parameter int Bits = neuristor_pkg::CBits + 1
) (
  input  logic                                   clk_i,
  input  logic [Bits-1:0]                        value_i,
  output logic [neuristor_pkg::ReciprocalBits:0] mantissa_o,
  output logic [$clog2(Bits)-1:0]                exponent_o
);
  localparam int FracBits     = neuristor_pkg::ReciprocalBits;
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

  always_ff @(posedge clk_i) fraction_q <= normalised[WideBits-2-:FracBits];

  curve_table #(
    .Curve      (neuristor_pkg::CurveReciprocal),
    .IntBits    (0),
    .FracBits   (FracBits),
    .SegmentBits(FracBits / 2),
    .ValueBits  (FracBits)
  ) u_mantissa (
    .clk_i, .position_i(fraction_q), .value_o(mantissa_o)
  );
  delay_line #(.Bits(ExponentBits), .Cycles(neuristor_pkg::ReciprocalLatency)) u_exponent (
    .clk_i, .data_i(exponent), .data_o(exponent_o)
  );
endmodule
