// A signed value divided by 2^shift_i, rounded to nearest with ties up. Combinational.
module neuristor_rounding_shift #(
  parameter int Bits      = 2,
  parameter int ShiftBits = 1
) (
  input  logic signed [Bits-1:0]      value_i,
  input  logic        [ShiftBits-1:0] shift_i,
  output logic signed [Bits-1:0]      value_o
);
  logic signed [Bits:0] doubled, halves;  // the lowest bit is worth half

  assign doubled = {value_i, 1'b0};
  assign halves  = doubled >>> shift_i;
  assign value_o = halves[Bits:1] + Bits'(halves[0]);
endmodule
