// The loss's derivative by each class's votes. Threshold neurons have a squared error against the
// target. MIF outputs have a hinge: a class within the target of the label counts against it.
// Latency: 1 cycle from take_i, and then held. Formats: signed. Classes beyond the last give 0.
module neuristor_loss_deltas #(
  `include "neuristor_parameters.svh"
) (
  input  logic                            clk_i,
  input  logic [LossRegsBits-1:0]         regs_i,
  input  logic                            take_i,
  input  logic [MaxClasses*VoteBits-1:0]  votes_i,
  output logic [MaxClasses*DeltaBits-1:0] deltas_o
);
  `include "neuristor_types.svh"

  loss_regs_t regs;

  assign regs = regs_i;

  logic        [MaxClasses*DeltaBits-1:0] deltas_d;
  logic        [MaxClasses-1:0]           is_class, is_label;
  logic signed [VoteBits:0]               target;

  assign target   = {2'b00, regs.target};
  assign is_class = ~({{(MaxClasses - 1) {1'b1}}, 1'b0} << regs.last_class);
  assign is_label = MaxClasses'(1) << regs.label;

  if (IsThreshold) begin : gen_squared
    for (genvar i = 0; i < MaxClasses; i++) begin : gen_class
      logic signed [VoteBits-1:0]  vote;
      logic signed [DeltaBits-1:0] delta;
      assign vote  = votes_i[i*VoteBits+:VoteBits];
      assign delta = DeltaBits'(vote) - (is_label[i] ? target : DeltaBits'(0));
      assign deltas_d[i*DeltaBits+:DeltaBits] = is_class[i] ? delta : '0;
    end
  end else begin : gen_hinge
    logic signed [VoteBits-1:0]   label_vote;
    logic signed [VoteBits:0]     bar;
    logic        [MaxClasses-1:0] is_rival;
    logic        [ClassBits:0]    rivals;

    assign label_vote = votes_i[regs.label*VoteBits+:VoteBits];
    assign bar        = (VoteBits + 1)'(label_vote) - target;
    always_comb begin
      rivals = '0;
      for (int i = 0; i < MaxClasses; i++) rivals = rivals + (ClassBits + 1)'(is_rival[i]);
    end

    for (genvar i = 0; i < MaxClasses; i++) begin : gen_class
      logic signed [VoteBits-1:0] vote;
      assign vote        = votes_i[i*VoteBits+:VoteBits];
      assign is_rival[i] = is_class[i] && !is_label[i] && (VoteBits + 1)'(vote) > bar;
      assign deltas_d[i*DeltaBits+:DeltaBits] = is_label[i] ? -rivals : DeltaBits'(is_rival[i]);
    end
  end

  always_ff @(posedge clk_i) if (take_i) deltas_o <= deltas_d;
endmodule
