// Counts the cycles in which count_i is high, and stops at its maximum. Loading wins over counting.
// Latency: 1 cycle, cannot stall.
module neuristor_counter #(
  parameter int Bits = 32
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            ungate_i,
  input  logic            count_i,
  input  logic            load_i,
  input  logic [Bits-1:0] value_i,
  output logic [Bits-1:0] value_o
);
  logic gated_clk;

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(count_i || load_i), .clk_o(gated_clk));

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) value_o <= '0;
    else if (load_i) value_o <= value_i;
    else if (count_i && !(&value_o)) value_o <= value_o + 1'b1;
  end
endmodule
