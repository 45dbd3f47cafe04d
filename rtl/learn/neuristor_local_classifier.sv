// Gathers a slot's votes for each class: J S for threshold neurons, or the voltages of MIF outputs.
// The last layer of threshold neurons then passes its votes on, one a clock, to decide the class.
// Latency: a judged slot's votes are complete 2 cycles after its last update. ready_o comes then, or
// with the last vote that is passed on. Cannot stall. Formats: votes are signed and cannot overflow.
module neuristor_local_classifier #(
  `include "neuristor_parameters.svh"
) (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  logic                           ungate_i,
  input  logic [LayerBits-1:0]           last_layer_i,
  input  logic [ClassBits-1:0]           last_class_i,
  input  logic [TableWriteBits-1:0]      table_i,
  input  logic                           valid_i,
  input  logic [TagBits-1:0]             tag_i,
  input  logic [Lanes*VBits-1:0]         u_i,
  input  logic [Lanes-1:0]               spikes_i,
  output logic                           ready_o,
  output logic [LayerBits-1:0]           layer_o,
  output logic [MaxClasses*VoteBits-1:0] votes_o,
  output logic                           vote_valid_o,
  output logic [BallotBits-1:0]          vote_o
);
  `include "neuristor_types.svh"

  table_write_t entry;
  tag_t         tag;

  assign entry = table_i;
  assign tag   = tag_i;

  tag_t                 tag_q;
  logic [ClassBits-1:0] passed_q;
  logic gated_clk, valid_q, slot_done, due_q, passes_on_q, first_vote_q, last_step_q, last_vote, unused_bits;

  assign unused_bits = ^{entry, tag_q, u_i, spikes_i};

  neuristor_clock_gate u_gate (.clk_i, .ungate_i, .enable_i(valid_i || valid_q || due_q), .clk_o(gated_clk));

  if (IsThreshold) begin : gen_spikes
    logic [Lanes-1:0] spikes_q;
    logic             first_group_q;

    always_ff @(posedge gated_clk) spikes_q <= spikes_i;
    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) first_group_q <= 1'b1;
      else if (valid_q) first_group_q <= tag_q.last_group;
    end

    for (genvar i = 0; i < MaxClasses; i++) begin : gen_class
      logic [VoteBits-1:0] vote_d, vote_q;
      logic [Lanes-1:0]    positive;

      for (genvar j = 0; j < Lanes; j++) begin : gen_lane
        logic is_mine;
        assign is_mine = 32'(entry.class_index) == i && 32'(entry.address) % Lanes == j;
        neuristor_ram #(.Bits(1), .AddressBits(GroupBits)) u_readout_ram (
          .clk_i,
          .write_i        (entry.write && is_mine),
          .write_address_i(GroupBits'(entry.address >> LaneBits)),
          .write_data_i   (entry.readout),
          .read_i         (valid_i && spikes_i[j]),
          .read_address_i (tag.group),
          .read_data_o    (positive[j])
        );
      end

      always_comb begin
        vote_d = first_group_q ? '0 : vote_q;
        for (int j = 0; j < Lanes; j++) begin
          vote_d = vote_d + (!spikes_q[j] ? VoteBits'(0) : positive[j] ? VoteBits'(1) : {VoteBits{1'b1}});
        end
      end
      always_ff @(posedge gated_clk) if (valid_q) vote_q <= vote_d;
      assign votes_o[i*VoteBits+:VoteBits] = vote_q;
    end
  end else begin : gen_voltages
    logic [Lanes*VoteBits-1:0]     u_q;
    logic [ClassBits-LaneBits-1:0] group_q;

    always_ff @(posedge gated_clk) u_q <= u_i;
    always_ff @(posedge gated_clk or negedge rst_ni) begin
      if (!rst_ni) group_q <= '0;
      else if (valid_q) group_q <= tag_q.last_group ? '0 : group_q + 1'b1;
    end

    for (genvar i = 0; i < MaxClasses; i++) begin : gen_class
      logic [VoteBits-1:0] vote_q;
      always_ff @(posedge gated_clk) begin
        if (valid_q && 32'(group_q) == i / Lanes) vote_q <= u_q[i%Lanes*VoteBits+:VoteBits];
      end
      assign votes_o[i*VoteBits+:VoteBits] = vote_q;
    end
  end

  assign slot_done    = valid_q && tag_q.last_group && tag_q.judged;
  assign last_vote    = passed_q == last_class_i;
  assign vote_valid_o = due_q && passes_on_q;
  assign vote_o       = {first_vote_q, last_step_q, last_vote, 1'b0,
                         {VoteLanes{votes_o[passed_q*VoteBits+:VoteBits]}}};
  assign ready_o = due_q && (!passes_on_q || last_vote);

  always_ff @(posedge gated_clk or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      due_q   <= 1'b0;
    end else begin
      valid_q <= valid_i;
      due_q   <= slot_done || (due_q && !ready_o);
    end
  end

  always_ff @(posedge gated_clk) begin
    tag_q    <= tag;
    passed_q <= due_q ? passed_q + 1'b1 : '0;
    if (slot_done) begin
      layer_o      <= tag_q.layer;
      passes_on_q  <= IsThreshold && tag_q.layer == last_layer_i;
      first_vote_q <= tag_q.first_vote;
      last_step_q  <= tag_q.last_step;
    end
  end
endmodule
