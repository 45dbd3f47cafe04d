// Every flip-flop starts at any value, in reset. Further resets may come at any time.
module power_up (
  input  logic clk_i,
  input  logic rst_ni,
  output logic has_past_o  // neither this cycle nor the one before is in reset
);
  logic has_started_q = 1'b0;
  logic ran_q;

  always_ff @(posedge clk_i) begin
    has_started_q <= 1'b1;
    ran_q         <= rst_ni;
  end
  assign has_past_o = ran_q && rst_ni;
  always_comb if (!has_started_q) assume (!rst_ni);
endmodule
