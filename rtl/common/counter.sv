// Counts the cycles in which count_i is high, and stops at its maximum. Loading wins over counting.
// Latency: 1 cycle, cannot stall.
module counter (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        count_i,
  input  logic        load_i,
  input  logic [31:0] value_i,
  output logic [31:0] value_o
);
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) value_o <= '0;
    else if (load_i) value_o <= value_i;
    else if (count_i && !(&value_o)) value_o <= value_o + 1'b1;
  end
endmodule
