// Sums each class's votes over a sample's steps, and then looks through the sums for the largest. A tie
// goes to the lowest index. A vote is a MIF output's voltage, or J S from the last layer of threshold
// neurons.
// Latency: 4 + last_class_i cycles from the sample's last vote to class_valid_o. The input cannot stall.
// Formats: votes and the score are signed with one scale. The score is too wide to overflow.
module class_decision (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  logic        [neuristor_pkg::ClassBits-1:0] last_class_i,
  input  logic                                       valid_i,
  input  vote_t                                      vote_i,
  output logic                                       class_valid_o,
  input  logic                                       class_ready_i,
  output logic        [neuristor_pkg::ClassBits-1:0] class_index_o,
  output logic signed [neuristor_pkg::ScoreBits-1:0] class_score_o
);
  localparam int ClassBits = neuristor_pkg::ClassBits;
  localparam int VoteBits  = neuristor_pkg::VoteBits;
  localparam int ScoreBits = neuristor_pkg::ScoreBits;
  localparam int Lanes     = neuristor_pkg::VoteLanes;
  localparam int LaneBits  = $clog2(Lanes);
  localparam int GroupBits = ClassBits - LaneBits;

  // A name that ends in 1 belongs to the word that is now coming out of the RAM.
  vote_t                             vote_q1;
  logic        [GroupBits-1:0]       group_q, group_q1;
  logic        [ClassBits-1:0]       index_q, index_q1;
  logic        [Lanes*VoteBits-1:0]  values_q1;
  logic        [Lanes*ScoreBits-1:0] stored_q1, scores;
  logic signed [ScoreBits-1:0]       candidate;
  logic                              valid_q1, scans_q, scans_q1;

  ram #(.Bits(Lanes * ScoreBits), .AddressBits(GroupBits)) u_score_ram (
    .clk_i,
    .write_i        (valid_q1),
    .write_address_i(group_q1),
    .write_data_i   (scores),
    .read_address_i (scans_q ? index_q[ClassBits-1:LaneBits] : group_q),
    .read_data_o    (stored_q1)
  );
  assign values_q1 = vote_q1.values;
  assign candidate = stored_q1[32'(index_q1)%Lanes*ScoreBits+:ScoreBits];

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic signed [VoteBits-1:0]  vote;
    logic signed [ScoreBits-1:0] so_far;
    assign vote   = values_q1[i*VoteBits+:VoteBits];
    assign so_far = vote_q1.first_step ? '0 : stored_q1[i*ScoreBits+:ScoreBits];
    assign scores[i*ScoreBits+:ScoreBits] = so_far + ScoreBits'(vote);
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      group_q       <= '0;
      valid_q1      <= 1'b0;
      scans_q       <= 1'b0;
      scans_q1      <= 1'b0;
      class_valid_o <= 1'b0;
    end else begin
      if (valid_i) group_q <= vote_i.last_group ? '0 : group_q + 1'b1;
      valid_q1      <= valid_i;
      scans_q       <= scans_q ? index_q != last_class_i : valid_q1 && vote_q1.last_step && vote_q1.last_group;
      scans_q1      <= scans_q;
      class_valid_o <= (scans_q1 && !scans_q) || (class_valid_o && !class_ready_i);
    end
  end

  always_ff @(posedge clk_i) begin
    vote_q1  <= vote_i;
    group_q1 <= group_q;
    index_q  <= scans_q ? index_q + 1'b1 : '0;
    index_q1 <= index_q;
    if (scans_q1 && (index_q1 == '0 || candidate > class_score_o)) begin
      class_index_o <= index_q1;
      class_score_o <= candidate;
    end
  end
endmodule
