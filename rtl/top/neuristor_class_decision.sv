// Sums each class's votes over a sample's steps, and then looks through the sums for the largest. A tie
// goes to the lowest index. A vote is an output's voltage or spike, or J S from the last layer of threshold
// neurons. It also looks after each step that is checked, and keeps a winner that leads by margin_i.
// Latency: 4 + last_class_i cycles from a step's last vote to class_valid_o or checked_o. The input cannot
// stall. Formats: votes and the score are signed with one scale. The score is too wide to overflow.
module neuristor_class_decision #(
  `include "neuristor_parameters.svh"
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         ungate_i,
  input  logic        [ClassBits-1:0]  last_class_i,
  input  logic        [MarginBits-1:0] margin_i,
  input  logic                         valid_i,
  input  logic        [BallotBits-1:0] vote_i,
  output logic                         checked_o,
  output logic                         is_settled_o,  // from the cycle after such a check, until the class is taken
  output logic                         class_valid_o,
  input  logic                         class_ready_i,
  output logic        [ClassBits-1:0]  class_index_o,
  output logic signed [ScoreBits-1:0]  class_score_o
);
  `include "neuristor_types.svh"

  localparam int VoteLaneBits = $clog2(VoteLanes);
  localparam int WordBits     = ClassBits - VoteLaneBits;

  // A name that ends in 1 belongs to the word that is now coming out of the RAM.
  vote_t                                 vote, vote_q1;
  logic        [WordBits-1:0]            word_q, word_q1;
  logic        [ClassBits-1:0]           index_q, index_q1;
  logic        [VoteLanes*VoteBits-1:0]  values_q1;
  logic        [VoteLanes*ScoreBits-1:0] stored_q1, scores;
  logic signed [ScoreBits-1:0]           candidate;
  logic gated_clk, valid_q1, starts, scans_q, scans_q1, scanned, is_final_q, leads;

  assign vote      = vote_i;
  assign values_q1 = vote_q1.values;
  assign starts    = valid_q1 && vote_q1.last_group && (vote_q1.last_step || vote_q1.is_checked);
  assign scanned   = scans_q1 && !scans_q;
  assign candidate = stored_q1[32'(index_q1)%VoteLanes*ScoreBits+:ScoreBits];
  assign leads     = index_q1 == '0 || candidate > class_score_o;

  neuristor_clock_gate u_gate (
    .clk_i, .ungate_i, .clk_o(gated_clk),
    .enable_i(valid_i || valid_q1 || scans_q || scans_q1 || checked_o || (class_valid_o && class_ready_i))
  );

  neuristor_ram #(.Bits(VoteLanes * ScoreBits), .AddressBits(WordBits)) u_score_ram (
    .clk_i          (gated_clk),
    .write_i        (valid_q1),
    .write_address_i(word_q1),
    .write_data_i   (scores),
    .read_i         (valid_i || scans_q),
    .read_address_i (scans_q ? index_q[ClassBits-1:VoteLaneBits] : word_q),
    .read_data_o    (stored_q1)
  );

  for (genvar i = 0; i < VoteLanes; i++) begin : gen_lane
    logic signed [VoteBits-1:0]  value;
    logic signed [ScoreBits-1:0] so_far;
    assign value  = values_q1[i*VoteBits+:VoteBits];
    assign so_far = vote_q1.first_step ? '0 : stored_q1[i*ScoreBits+:ScoreBits];
    assign scores[i*ScoreBits+:ScoreBits] = so_far + ScoreBits'(value);
  end

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      word_q        <= '0;
      valid_q1      <= 1'b0;
      scans_q       <= 1'b0;
      scans_q1      <= 1'b0;
      class_valid_o <= 1'b0;
    end else begin
      if (valid_i) word_q <= vote.last_group ? '0 : word_q + 1'b1;
      valid_q1      <= valid_i;
      scans_q       <= scans_q ? index_q != last_class_i : starts;
      scans_q1      <= scans_q;
      class_valid_o <= (scanned && is_final_q) || (class_valid_o && !class_ready_i);
    end
  end

  always_ff @(posedge gated_clk) begin
    vote_q1  <= vote;
    word_q1  <= word_q;
    index_q  <= scans_q ? index_q + 1'b1 : '0;
    index_q1 <= index_q;
    if (starts) is_final_q <= vote_q1.last_step;
    if (scans_q1 && leads && !is_settled_o) {class_index_o, class_score_o} <= {index_q1, candidate};
  end

  if (HasEarlyAnswer) begin : gen_early
    logic signed [ScoreBits-1:0] second_q;
    logic        [ScoreBits-1:0] lead;

    assign lead = class_score_o - second_q;

    // Class 0 has no rival yet, and class 1 finds only that one.
    always_ff @(posedge gated_clk) begin
      if (scans_q1 && leads) second_q <= class_score_o;
      else if (scans_q1 && (index_q1 == ClassBits'(1) || candidate > second_q)) second_q <= candidate;
    end

    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) begin
        {checked_o, is_settled_o} <= '0;
      end else begin
        checked_o <= scanned && !is_final_q;
        if (checked_o) is_settled_o <= last_class_i == '0 || lead >= ScoreBits'(margin_i);
        else if (class_valid_o && class_ready_i) is_settled_o <= 1'b0;
      end
    end
  end else begin : gen_no_early
    logic unused_margin;
    assign unused_margin             = ^margin_i;
    assign {checked_o, is_settled_o} = '0;
  end
endmodule
