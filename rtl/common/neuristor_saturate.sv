// Narrows a signed value; clamps at either limit, never wraps. Combinational.
module neuristor_saturate #(
  parameter int InBits  = 2,
  parameter int OutBits = 2
) (
  input  logic signed [InBits-1:0]  value_i,
  output logic signed [OutBits-1:0] value_o,
  output logic                      clamped_o
);
  logic                    negative;
  logic [InBits-OutBits:0] top;  // all copies of the sign, exactly when the value fits

  assign negative  = value_i[InBits-1];
  assign top       = value_i[InBits-1:OutBits-1];
  assign clamped_o = |top && !(&top);
  assign value_o   = clamped_o ? {negative, {(OutBits - 1) {!negative}}} : value_i[OutBits-1:0];
endmodule
