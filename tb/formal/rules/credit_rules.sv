// What the sender owes a credit_queue. In simulation, the queue asserts this itself.
module credit_rules (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       room_i,
  input  logic       reserve_i,
  input  logic       push_i,
  output logic [7:0] unfilled_o
);
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) unfilled_o <= '0;
    else unfilled_o <= unfilled_o + reserve_i - push_i;
  end

  always_comb begin
    if (reserve_i) assume (room_i);
    if (push_i) assume (reserve_i || unfilled_o != '0);
  end
endmodule
