// A sample's last vote gives exactly one class, which is in range and holds until it is taken. The next
// sample cannot vote, and LastClass cannot change, before then. A check ends before the next step votes,
// and a class that it settles is the one that is given.
module class_decision_proof #(
  `include "neuristor_parameters.svh"
);
  `include "neuristor_types.svh"

  vote_t                          vote_i;
  logic [ClassBits-1:0]           last_class_i, last_class_q, class_index_o;
  logic [ScoreBits-1:0]           class_score_o;
  logic [MarginBits-1:0]          margin_i;
  logic [ClassBits+ScoreBits-1:0] answer_q;
  logic                           checked_o, is_settled_o, is_checking_q, was_settled_q;
  logic clk_i, rst_ni, ungate_i, has_past_o, valid_i, class_valid_o, class_ready_i, is_due_q;

  power_up u_power_up (.*);
  neuristor_class_decision dut (.*);
  stream_rules #(.Bits(ClassBits + ScoreBits)) u_class (
    .valid_i(class_valid_o), .ready_i(class_ready_i), .data_i({class_index_o, class_score_o}), .*
  );

  always_ff @(posedge clk_i) last_class_q <= last_class_i;
  always_ff @(posedge clk_i) {answer_q, was_settled_q} <= {class_index_o, class_score_o, is_settled_o};
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) is_checking_q <= 1'b0;
    else if (valid_i) is_checking_q <= vote_i.is_checked && vote_i.last_group && !vote_i.last_step;
    else if (checked_o) is_checking_q <= 1'b0;
  end
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) is_due_q <= 1'b0;
    else if (valid_i) is_due_q <= vote_i.last_step && vote_i.last_group;
    else if (class_valid_o && class_ready_i) is_due_q <= 1'b0;
  end

  always_comb begin
    if (is_due_q || is_checking_q) assume (!valid_i);
    if (is_due_q || is_checking_q || is_settled_o) assume (last_class_i == last_class_q);
    if (checked_o) assert (is_checking_q);
    if (has_past_o && was_settled_q) assert ({class_index_o, class_score_o} == answer_q);
    cover (class_valid_o && is_settled_o && class_index_o == 1);
    if (class_valid_o) assert (is_due_q && class_index_o <= last_class_i);
    cover (class_valid_o && class_index_o == 2);
  end
endmodule
