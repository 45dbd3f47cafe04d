// Takes a signed value from one unit to another, rounds, and clamps it to OutBits. scale_i is a scale_t.
// Latency: 2 cycles, cannot stall.
module neuristor_scaler #(
  parameter int InBits   = 2,
  parameter int OutBits  = 2,
  parameter int GainBits = 1
) (
  input  logic        [1:0]                                   stage_clk_i,
  input  logic signed [InBits-1:0]                            value_i,
  input  logic        [GainBits+neuristor_pkg::ShiftBits-1:0] scale_i,
  output logic signed [OutBits-1:0]                           value_o,
  output logic                                                clamped_o
);
  localparam int Headroom    = neuristor_pkg::ScaleHeadroomBits;
  localparam int ShiftBits   = neuristor_pkg::ShiftBits;
  localparam int ProductBits = InBits + GainBits;
  localparam int WideBits    = ProductBits + Headroom > OutBits ? ProductBits + Headroom : OutBits;

  logic signed [ProductBits-1:0] product;
  logic        [ShiftBits-1:0]   shift_q;
  logic signed [WideBits-1:0]    raised, scaled;
  logic signed [OutBits-1:0]     value_d;
  logic                          clamped_d;

  neuristor_fraction_product #(.Bits(InBits), .FractionBits(GainBits), .Shift(0)) u_product (
    .clk_i(stage_clk_i[0]), .value_i, .fraction_i(scale_i[ShiftBits+:GainBits]), .product_o(product)
  );
  assign raised = WideBits'(product) <<< Headroom;
  neuristor_rounding_shift #(.Bits(WideBits), .ShiftBits(ShiftBits)) u_shift (
    .value_i(raised), .shift_i(shift_q), .value_o(scaled)
  );
  neuristor_saturate #(.InBits(WideBits), .OutBits(OutBits)) u_saturate (
    .value_i(scaled), .value_o(value_d), .clamped_o(clamped_d)
  );

  logic clk1, clk0;

  assign {clk1, clk0} = stage_clk_i;
  always_ff @(posedge clk0) shift_q <= scale_i[ShiftBits-1:0];
  always_ff @(posedge clk1) {value_o, clamped_o} <= {value_d, clamped_d};
endmodule
