// Many neurons on one datapath: reads a neuron's state, updates it, and writes it back. A sample's
// first step starts from rest_i instead of the RAM, so nothing needs clearing between samples.
// Latency: 18 cycles from valid_i to valid_o, or 8 for threshold neurons; cannot stall. sum_i follows
// valid_i by 1 cycle. A neuron may come again from the cycle after its valid_o.
module neuron_lane (
  input  logic                                                         clk_i,
  input  logic                                                         rst_ni,
  input  neuristor_pkg::neuron_regs_t                                  regs_i,
  input  neuristor_pkg::threshold_regs_t                               threshold_regs_i,
  input  neuristor_pkg::state_t                                        rest_i,
  input  logic [neuristor_pkg::MaxLayers*neuristor_pkg::ScaleBits-1:0] scales_i,
  input  logic                                                         valid_i,
  input  neuristor_pkg::tag_t                                          tag_i,
  input  logic signed [neuristor_pkg::SumBits-1:0]                     sum_i,
  output logic                                                         valid_o,
  output neuristor_pkg::tag_t                                          tag_o,
  output neuristor_pkg::state_t                                        state_o,
  output logic signed [neuristor_pkg::VBits-1:0]                       u_o,  // U, or v
  output neuristor_pkg::clamped_t                                      clamped_o
);
  localparam int ScaleBits   = neuristor_pkg::ScaleBits;
  localparam int CurrentBits = neuristor_pkg::CurrentBits;
  localparam int VBits       = neuristor_pkg::VBits;
  localparam int StoredBits  = neuristor_pkg::IsThreshold ? 2 * CurrentBits + VBits : neuristor_pkg::StateBits;

  neuristor_pkg::tag_t                      tag_q1;
  neuristor_pkg::scale_t                    scale_q2;
  logic        [StoredBits-1:0]             rest, stored_q1, state_q2, new_state;
  logic signed [neuristor_pkg::SumBits-1:0] sum_q2;

  ram #(.Bits(StoredBits), .AddressBits(neuristor_pkg::AddressBits)) u_state_ram (
    .clk_i,
    .write_i        (valid_o),
    .write_address_i(tag_o.address),
    .write_data_i   (new_state),
    .read_address_i (tag_i.address),
    .read_data_o    (stored_q1)
  );

  always_ff @(posedge clk_i) begin
    tag_q1   <= tag_i;
    state_q2 <= tag_q1.first_step ? rest : stored_q1;
    scale_q2 <= scales_i[tag_q1.layer*ScaleBits+:ScaleBits];
    sum_q2   <= sum_i;
  end

  if (neuristor_pkg::IsThreshold) begin : gen_threshold
    logic [CurrentBits-1:0] old_q, old_p, q, p;
    logic [VBits-1:0]       old_r, r;
    logic                   unused_regs;
    assign unused_regs           = ^{regs_i, rest_i};
    assign rest                  = '0;
    assign {old_q, old_p, old_r} = state_q2;
    assign new_state             = {q, p, r};
    assign state_o               = {q, p, {2 * neuristor_pkg::XBits{1'b0}}, r};
    threshold_update u_update (
      .clk_i, .u_o, .clamped_o, .scale_i(scale_q2), .sum_i(sum_q2),
      .q_leak_i(regs_i.synapse_leak), .p_gain_i(regs_i.synapse_gain), .regs_i(threshold_regs_i),
      .q_i(old_q), .p_i(old_p), .r_i(old_r), .q_o(q), .p_o(p), .r_o(r)
    );
  end else begin : gen_mif
    logic direct_q2, unused_regs;
    assign unused_regs = ^threshold_regs_i;
    assign rest        = rest_i;
    assign state_o     = new_state;
    assign u_o         = new_state[VBits-1:0];
    always_ff @(posedge clk_i) direct_q2 <= tag_q1.layer != '0;
    mif_update u_update (
      .clk_i, .regs_i, .clamped_o, .scale_i(scale_q2), .sum_i(sum_q2),
      .direct_i(direct_q2), .state_i(state_q2), .state_o(new_state)
    );
  end

  delay_line #(.Bits(neuristor_pkg::TagBits), .Cycles(1 + neuristor_pkg::UpdateLatency)) u_tag (
    .clk_i, .data_i(tag_q1), .data_o(tag_o)
  );
  valid_line #(.Cycles(2 + neuristor_pkg::UpdateLatency)) u_valid (.clk_i, .rst_ni, .valid_i, .valid_o);
endmodule
