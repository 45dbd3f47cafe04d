// A sample's last vote gives exactly one class, which is in range and holds until it is taken. The next
// sample cannot vote, and LastClass cannot change, before then.
module class_decision_proof;
  vote_t                               vote_i;
  logic [neuristor_pkg::ClassBits-1:0] last_class_i, last_class_q, class_index_o;
  logic [neuristor_pkg::ScoreBits-1:0] class_score_o;
  logic clk_i, rst_ni, has_past_o, valid_i, class_valid_o, class_ready_i, is_due_q;

  power_up u_power_up (.*);
  class_decision dut (.*);
  stream_rules #(.Bits(neuristor_pkg::ClassBits + neuristor_pkg::ScoreBits)) u_class (
    .valid_i(class_valid_o), .ready_i(class_ready_i), .data_i({class_index_o, class_score_o}), .*
  );

  always_ff @(posedge clk_i) last_class_q <= last_class_i;
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) is_due_q <= 1'b0;
    else if (valid_i) is_due_q <= vote_i.last_step && vote_i.last_group;
    else if (class_valid_o && class_ready_i) is_due_q <= 1'b0;
  end

  always_comb begin
    if (is_due_q) assume (!valid_i && last_class_i == last_class_q);
    if (class_valid_o) assert (is_due_q && class_index_o <= last_class_i);
    cover (class_valid_o && class_index_o == 2);
  end
endmodule
