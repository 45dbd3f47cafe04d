// value_i * fraction_i / 2^Shift, rounded to nearest with ties up.
// Latency: 1 cycle, cannot stall. Formats: the value and the product are signed, the fraction is
// unsigned. With the default Shift and OutBits the fraction is below 1 and nothing can overflow.
module neuristor_fraction_product #(
  parameter int Bits         = 2,
  parameter int FractionBits = 1,
  parameter int Shift        = FractionBits,
  parameter int OutBits      = Bits + FractionBits - Shift
) (
  input  logic                           clk_i,
  input  logic signed [Bits-1:0]         value_i,
  input  logic        [FractionBits-1:0] fraction_i,
  output logic signed [OutBits-1:0]      product_o
);
  localparam int WideBits = Bits + FractionBits + 1;
  localparam logic signed [WideBits-1:0] Half = (WideBits'(1) << Shift) >> 1;

  logic signed [FractionBits:0] fraction;
  logic signed [WideBits-1:0]   wide;

  assign fraction = {1'b0, fraction_i};
  assign wide     = value_i * fraction + Half;
  always_ff @(posedge clk_i) product_o <= OutBits'(wide >>> Shift);
endmodule
