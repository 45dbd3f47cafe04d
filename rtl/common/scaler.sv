// Takes a signed value from one unit to another, rounds, and clamps it to OutBits.
// Latency: 2 cycles, cannot stall.
module scaler #(
  parameter int InBits  = 2,
  parameter int OutBits = 2
) (
  input  logic                      clk_i,
  input  logic signed [InBits-1:0]  value_i,
  input  scale_t                    scale_i,
  output logic signed [OutBits-1:0] value_o,
  output logic                      clamped_o
);
  localparam int Headroom    = neuristor_pkg::ScaleHeadroomBits;
  localparam int ProductBits = InBits + neuristor_pkg::CoefficientBits;
  localparam int WideBits    = ProductBits + Headroom > OutBits ? ProductBits + Headroom : OutBits;

  logic signed [ProductBits-1:0]              product;
  logic        [neuristor_pkg::ShiftBits-1:0] shift_q;
  logic signed [WideBits-1:0]                 raised, scaled;
  logic signed [OutBits-1:0]                  value_d;
  logic                                       clamped_d;

  fraction_product #(.Bits(InBits), .Shift(0)) u_product (
    .clk_i, .value_i, .fraction_i(scale_i.gain), .product_o(product)
  );
  assign raised = WideBits'(product) <<< Headroom;
  rounding_shift #(.Bits(WideBits), .ShiftBits(neuristor_pkg::ShiftBits)) u_shift (
    .value_i(raised), .shift_i(shift_q), .value_o(scaled)
  );
  saturate #(.InBits(WideBits), .OutBits(OutBits)) u_saturate (
    .value_i(scaled), .value_o(value_d), .clamped_o(clamped_d)
  );

  always_ff @(posedge clk_i) begin
    shift_q   <= scale_i.shift;
    value_o   <= value_d;
    clamped_o <= clamped_d;
  end
endmodule
