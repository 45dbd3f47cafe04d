// Gathers a slot's votes for each class: J S for threshold neurons, or the voltages of MIF outputs.
// The last layer of threshold neurons then passes its votes on, one a clock, to decide the class.
// Latency: a judged slot's votes are complete 2 cycles after its last update. ready_o comes then, or
// with the last vote that is passed on. Cannot stall. Formats: votes are signed and cannot overflow.
module local_classifier (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  logic [neuristor_pkg::LayerBits-1:0]                          last_layer_i,
  input  logic [neuristor_pkg::ClassBits-1:0]                          last_class_i,
  input  table_write_t                                                 table_i,
  input  logic                                                         valid_i,
  input  tag_t                                                         tag_i,
  input  logic [neuristor_pkg::Lanes*neuristor_pkg::VBits-1:0]         u_i,
  input  logic [neuristor_pkg::Lanes-1:0]                              spikes_i,
  output logic                                                         ready_o,
  output logic [neuristor_pkg::LayerBits-1:0]                          layer_o,
  output logic [neuristor_pkg::MaxClasses*neuristor_pkg::VoteBits-1:0] votes_o,
  output logic                                                         vote_valid_o,
  output vote_t                                                        vote_o
);
  localparam int Lanes     = neuristor_pkg::Lanes;
  localparam int LaneBits  = neuristor_pkg::LaneBits;
  localparam int GroupBits = neuristor_pkg::GroupBits;
  localparam int VoteBits  = neuristor_pkg::VoteBits;
  localparam int ClassBits = neuristor_pkg::ClassBits;

  tag_t                 tag_q;
  logic [ClassBits-1:0] passed_q;
  logic valid_q, slot_done, due_q, passes_on_q, first_vote_q, last_step_q, last_vote, unused_bits;

  assign unused_bits = ^{table_i, tag_q, u_i, spikes_i};

  if (neuristor_pkg::IsThreshold) begin : gen_spikes
    logic [Lanes-1:0] spikes_q;
    logic             first_group_q;

    always_ff @(posedge clk_i) spikes_q <= spikes_i;
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) first_group_q <= 1'b1;
      else if (valid_q) first_group_q <= tag_q.last_group;
    end

    for (genvar i = 0; i < neuristor_pkg::MaxClasses; i++) begin : gen_class
      logic [VoteBits-1:0] vote_d, vote_q;
      logic [Lanes-1:0]    positive;

      for (genvar j = 0; j < Lanes; j++) begin : gen_lane
        logic is_mine;
        assign is_mine = 32'(table_i.class_index) == i && 32'(table_i.address) % Lanes == j;
        ram #(.Bits(1), .AddressBits(GroupBits)) u_readout_ram (
          .clk_i,
          .write_i        (table_i.write && is_mine),
          .write_address_i(GroupBits'(table_i.address >> LaneBits)),
          .write_data_i   (table_i.readout),
          .read_address_i (tag_i.group),
          .read_data_o    (positive[j])
        );
      end

      always_comb begin
        vote_d = first_group_q ? '0 : vote_q;
        for (int j = 0; j < Lanes; j++) begin
          vote_d = vote_d + (!spikes_q[j] ? VoteBits'(0) : positive[j] ? VoteBits'(1) : {VoteBits{1'b1}});
        end
      end
      always_ff @(posedge clk_i) if (valid_q) vote_q <= vote_d;
      assign votes_o[i*VoteBits+:VoteBits] = vote_q;
    end
  end else begin : gen_voltages
    logic [Lanes*VoteBits-1:0]     u_q;
    logic [ClassBits-LaneBits-1:0] group_q;

    always_ff @(posedge clk_i) u_q <= u_i;
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) group_q <= '0;
      else if (valid_q) group_q <= tag_q.last_group ? '0 : group_q + 1'b1;
    end

    for (genvar i = 0; i < neuristor_pkg::MaxClasses; i++) begin : gen_class
      logic [VoteBits-1:0] vote_q;
      always_ff @(posedge clk_i) if (valid_q && 32'(group_q) == i / Lanes) vote_q <= u_q[i%Lanes*VoteBits+:VoteBits];
      assign votes_o[i*VoteBits+:VoteBits] = vote_q;
    end
  end

  assign slot_done    = valid_q && tag_q.last_group && tag_q.judged;
  assign last_vote    = passed_q == last_class_i;
  assign vote_valid_o = due_q && passes_on_q;
  assign vote_o       = {first_vote_q, last_step_q, last_vote,
                         {neuristor_pkg::VoteLanes{votes_o[passed_q*VoteBits+:VoteBits]}}};
  assign ready_o      = due_q && (!passes_on_q || last_vote);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q <= 1'b0;
      due_q   <= 1'b0;
    end else begin
      valid_q <= valid_i;
      due_q   <= slot_done || (due_q && !ready_o);
    end
  end

  always_ff @(posedge clk_i) begin
    tag_q    <= tag_i;
    passed_q <= due_q ? passed_q + 1'b1 : '0;
    if (slot_done) begin
      layer_o      <= tag_q.layer;
      passes_on_q  <= neuristor_pkg::IsThreshold && tag_q.layer == last_layer_i;
      first_vote_q <= tag_q.first_vote;
      last_step_q  <= tag_q.last_step;
    end
  end
endmodule
