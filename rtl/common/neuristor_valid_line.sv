// Repeats valid_i after Cycles clock edges. Reset empties it.
// Latency: Cycles (at least 1), cannot stall.
module neuristor_valid_line #(
  parameter int Cycles = 1
) (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic valid_i,
  output logic valid_o
);
  logic [Cycles-1:0] valid_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) valid_q <= '0;
    else valid_q <= Cycles'({valid_q, valid_i});
  end
  assign valid_o = valid_q[Cycles-1];
endmodule
