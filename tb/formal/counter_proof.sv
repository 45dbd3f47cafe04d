// A counter misses no count, and stops at its maximum instead of wrapping.
module counter_proof;
  logic [31:0] value_i, value_o;
  logic [32:0] wanted_q;
  logic        clk_i, rst_ni, ungate_i, count_i, load_i, has_past_o;

  power_up u_power_up (.*);
  neuristor_counter dut (.*);

  always_ff @(posedge clk_i) wanted_q <= load_i ? value_i : value_o + count_i;
  always_comb begin
    if (has_past_o) begin
      assert (value_o == (wanted_q[32] ? 32'hFFFFFFFF : wanted_q[31:0]));
      cover (wanted_q[32]);
    end
  end
endmodule
