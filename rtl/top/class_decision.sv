// Sums each class's votes over a sample's steps, and names the largest sum. A tie goes to the lowest
// index. A vote is a MIF output's voltage, or J S from the last layer of threshold neurons.
// Latency: 3 cycles from the sample's last vote to class_valid_o. The input cannot stall.
// Formats: votes and the score are signed with one scale. The score is too wide to overflow.
module class_decision (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  logic                                       valid_i,
  input  neuristor_pkg::vote_t                       vote_i,
  output logic                                       class_valid_o,
  input  logic                                       class_ready_i,
  output logic        [neuristor_pkg::ClassBits-1:0] class_index_o,
  output logic signed [neuristor_pkg::ScoreBits-1:0] class_score_o
);
  localparam int ClassBits = neuristor_pkg::ClassBits;
  localparam int VoteBits  = neuristor_pkg::VoteBits;
  localparam int ScoreBits = neuristor_pkg::ScoreBits;

  // A name ends in the cycle at which its register holds this vote.
  logic        [ClassBits-1:0]            index_q, index_q1, index_q2;
  logic signed [VoteBits-1:0]             vote_q1;
  logic signed [ScoreBits-1:0]            stored_q1, score, score_q2;
  logic valid_q1, first_step_q1, last_step_q1, last_class_q1, final_q2, last_class_q2;

  ram #(.Bits(ScoreBits), .AddressBits(ClassBits)) u_score_ram (
    .clk_i,
    .write_i        (valid_q1),
    .write_address_i(index_q1),
    .write_data_i   (score),
    .read_address_i (index_q),
    .read_data_o    (stored_q1)
  );
  assign score = (first_step_q1 ? ScoreBits'(0) : stored_q1) + ScoreBits'(vote_q1);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      index_q       <= '0;
      valid_q1      <= 1'b0;
      final_q2      <= 1'b0;
      class_valid_o <= 1'b0;
    end else begin
      if (valid_i) index_q <= vote_i.last_class ? '0 : index_q + 1'b1;
      valid_q1      <= valid_i;
      final_q2      <= valid_q1 && last_step_q1;
      class_valid_o <= (final_q2 && last_class_q2) || (class_valid_o && !class_ready_i);
    end
  end

  always_ff @(posedge clk_i) begin
    index_q1      <= index_q;
    vote_q1       <= vote_i.value;
    first_step_q1 <= vote_i.first_step;
    last_step_q1  <= vote_i.last_step;
    last_class_q1 <= vote_i.last_class;

    index_q2      <= index_q1;
    score_q2      <= score;
    last_class_q2 <= last_class_q1;

    if (final_q2 && (index_q2 == '0 || score_q2 > class_score_o)) begin
      class_index_o <= index_q2;
      class_score_o <= score_q2;
    end
  end
endmodule
